# In this folder: conda env create, conda activate mcdm-teach, mcdm-teach lab
# The packages are listed once, in pyproject.toml, and pip installs them from there.
name: mcdm-teach
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -e .
