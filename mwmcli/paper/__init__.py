"""The methods that solve relaxations: max-product, C-LP, the cutting-plane loop, and Blossom-BP."""
