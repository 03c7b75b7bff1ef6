name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm # .ci/run installs Debian packages, as root
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory '*' # a test installs from this clone
      - run: .ci/run
