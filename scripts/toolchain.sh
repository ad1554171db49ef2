# Sourced by the other scripts: puts the build tools on PATH, and defines how to install each one that is missing.
# Tools go to a cache outside the checkout, so that every clone shares them.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${AJAR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ajar}
wasm=wasm32-unknown-unknown
export PATH="$cache/tools/bin:$root/node_modules/.bin:$PATH"
cd "$root" || exit 1

say() { printf '%s\n' "$*" >&2; }
fail() { say "error: $*"; exit 1; }
has() { command -v "$1" >/dev/null; }

has_wasm_target() {
  has rustc && compgen -G "$(rustc --print target-libdir --target $wasm)/libstd-*.rlib" >/dev/null
}

prefer_debian_rust() {
  local rustc
  rustc=$(dpkg -L rustc-web 2>/dev/null | grep '/bin/rustc$' | head -n 1) || true
  [ -z "$rustc" ] || export PATH="$(dirname "$rustc"):$PATH"
}

apt_install() {
  has apt-get || fail "please install: $*"
  [ "$(id -u)" = 0 ] || fail "please run, then try again: sudo apt-get install --no-install-recommends --no-remove $*"
  apt-get update -qq >&2
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends --no-remove "$@" >&2
}

# Debian ships the standard library's sources, and the wasm target builds from them.
build_wasm_target() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
  prefer_debian_rust
  local crate libraries tools
  crate=$(mktemp -d)/empty
  libraries=$(rustc --print target-libdir --target $wasm)
  tools=$(dirname "$(rustc --print target-libdir)")/bin
  cargo new --quiet --lib --vcs none "$crate"
  (cd "$crate" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --quiet --release --target-dir target --target $wasm -Zbuild-std=std,panic_abort,test)
  mkdir -p "$libraries" "$tools"
  ln -sf "$(command -v lld-22)" "$tools/rust-lld"
  find "$crate/target/$wasm/release/deps" -name '*.rlib' ! -name 'libempty-*' -exec cp {} "$libraries" \;
  rm -rf "$(dirname "$crate")"
}

need_rust() {
  has_wasm_target && return
  say "Installing Rust's wasm target"
  local limit=()
  has timeout && limit=(timeout 90)
  if has rustup && RUSTUP_MAX_RETRIES=0 ${limit[@]+"${limit[@]}"} rustup target add $wasm >&2 && has_wasm_target; then
    return
  fi
  has apt-get || fail "Rust's wasm target is missing. Install Rust with rustup, then run: rustup target add $wasm"
  build_wasm_target
}

need_npm_packages() {
  has npm || fail "Node.js 20 or later is missing. Install it, with npm, and try again."
  cmp -s package-lock.json node_modules/.installed && return
  npm ci --ignore-scripts --include=dev --no-audit --no-fund >&2
  cp package-lock.json node_modules/.installed
}

# need_crate COMMAND CRATE VERSION [FLAG...]
need_crate() {
  "$1" --version 2>/dev/null | grep -qF " $3" && return
  say "Installing $2 $3; this takes a few minutes, once"
  cargo install --quiet --force --root "$cache/tools" --version "$3" "${@:4}" "$2"
}

need_build_tools() {
  need_rust
  need_npm_packages
  need_crate wasm-bindgen wasm-bindgen-cli "$(sed -n 's/^wasm-bindgen = .*"=\([0-9.]*\)".*/\1/p' Cargo.toml)"
  need_crate trunk trunk 0.21.14 --locked --debug
}

# Set CHROMIUM and CHROMEDRIVER to use a browser that is not on PATH under these names.
need_browser() {
  { [ -n "${CHROMIUM:-}" ] || has chromium; } && { [ -n "${CHROMEDRIVER:-}" ] || has chromedriver; } ||
    apt_install chromium chromium-driver
  export CHROMIUM=${CHROMIUM:-$(command -v chromium)} CHROMEDRIVER=${CHROMEDRIVER:-$(command -v chromedriver)}
}

need_firefox() {
  has firefox || has firefox-esr || apt_install firefox-esr
  has geckodriver || need_crate geckodriver geckodriver 0.37.1 --debug
}

has_wasm_target || prefer_debian_rust
