#!/usr/bin/env bash
# Times one set of each kind with every tuned path, and then without each path in turn. A path stays
# only while it gives 1.25 times the speed on some set.
set -euo pipefail
cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR=target/paths CARGO_PROFILE_RELEASE_LTO=off
for path in nothing small sweeps journal blocks lookahead panels windows; do
    cargo rustc --quiet --release --lib --crate-type cdylib -- --cfg "ilsq_without=\"$path\""
    cp "$CARGO_TARGET_DIR/release/libilsq.so" "$CARGO_TARGET_DIR/without_$path.so"
done
env --unset CARGO_TARGET_DIR --unset CARGO_PROFILE_RELEASE_LTO cargo bench -- paths
