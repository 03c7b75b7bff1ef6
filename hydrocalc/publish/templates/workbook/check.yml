name: Check the workbook

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
          cache: pip
      - id: install
        run: pip install --requirement requirements.txt
      - name: Check that the stored results follow from the inputs
        run: hydrocalc check
      - name: Build the reports, even if the stored ones are stale
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: hydrocalc build --format pdf --out built
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: reports
          path: built/*/*.pdf
