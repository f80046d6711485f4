name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    strategy:
      matrix:
        python: ["3.11", "3.13"] # the lowest versions run on the first, and PuLP 4 on the second
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # some checks compare with the released commit
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq glpk-utils
      - run: .ci/run
