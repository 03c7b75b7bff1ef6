# conda supplies Python; the packages are the pinned wheels of requirements.txt, as for pip.
name: hydrocalc
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
