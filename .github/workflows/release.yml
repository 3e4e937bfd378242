name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: write
jobs:
  package:
    strategy:
      matrix:
        include:
          - {os: ubuntu-22.04, parts: linux windows nogui imagej sources} # the oldest C library, so that the package runs on later ones
          - {os: macos-latest, parts: macos}
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: {go-version-file: go.mod}
      - run: scripts/package ${{ matrix.parts }}
      - uses: actions/upload-artifact@v4
        with: {name: "${{ matrix.os }}", path: dist}
  release:
    needs: package
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with: {path: dist, merge-multiple: true}
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env: {GH_TOKEN: "${{ github.token }}"}
