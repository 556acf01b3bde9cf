# For Binder and conda. The dependencies are listed once, in pyproject.toml.
name: epiworkbook
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - -e .
