#!/usr/bin/env bash
# Times one set of each kind with every tuned path, and then without each path in turn. The same for the
# methods of a box. A path stays only while it gives 1.25 times the speed on some set.
set -euo pipefail
cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR=target/paths CARGO_PROFILE_RELEASE_LTO=off
paths=(band avx512 sweeps journal blocks lookahead panels windows)
methods=(floor tighten split viterbi beam reduced temper)
for path in nothing "${paths[@]}" "${methods[@]}"; do
    # The lanes of the batch calls play no part here, and would lengthen every build.
    cargo rustc --quiet --release --lib --crate-type cdylib -- \
        --cfg "ilsq_without=\"$path\"" --cfg 'ilsq_without="lockstep"'
    cp "$CARGO_TARGET_DIR/release/libilsq.so" "$CARGO_TARGET_DIR/without_$path.so"
done
env --unset CARGO_TARGET_DIR --unset CARGO_PROFILE_RELEASE_LTO cargo bench -- paths methods
