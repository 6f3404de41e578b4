#!/usr/bin/env bash
# Installs the renderers that `npm run conformance` asks, on Debian.
set -euo pipefail
cd "$(dirname "$0")"

npm ci
packages=(cmark-gfm hugo jekyll python3-markdown python3-pymdownx python3-pygments)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${packages[@]}"
fi
