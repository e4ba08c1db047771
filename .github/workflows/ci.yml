# This workflow has never been run. It calls the same commands as a maintainer does.
name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch: # Starting it by hand also makes a release.

jobs:
  ci:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      options: --cap-add=SYS_PTRACE --init # The tests of `attach` use gdb.
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run

  release:
    if: github.event_name == 'workflow_dispatch' && github.ref == 'refs/heads/main'
    needs: ci
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write # JSR takes this in place of a token.
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
      - run: git config user.name "$GITHUB_ACTOR"
      - run: git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
      - run: npx deno task release
      - run: git push --follow-tags
