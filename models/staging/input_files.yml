version: 2

sources:
  - name: raw
    description: What the loaders read, for either kind of export. Every run replaces it.
    tables:
      - name: inputs
        description: One row per file that the run was given, with its SHA-256 and its size as the run found them.
