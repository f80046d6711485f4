"""What is asked and what is answered: graphs and points, the problem, its scaling, and the result."""
