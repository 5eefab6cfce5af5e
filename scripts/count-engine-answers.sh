#!/bin/sh
# Counts each open engine's answers on folders of problems that have an expected.csv, at 10 seconds a problem.
# Usage: count-engine-answers.sh PROGRAM FOLDER...    ($ENGINES chooses others than z3, yices and scip)
set -eu

program="$1"
shift

answers() {
  engine="$1"
  shift
  for folder in "$@"; do
    tail -n +2 "$folder/expected.csv" | tr -d '\r' | while IFS=, read -r file expected _; do
      echo "$folder/$file $expected $("$program" --engine "$engine" --timeout 10 --json "$folder/$file" 2>/dev/null)"
    done
  done
}

echo "| engine | solved | of those exact | unknown | wrong, marked inexact | wrong, marked exact |"
echo "|---|---|---|---|---|---|"
for engine in ${ENGINES:-z3 yices scip}; do
  answers "$engine" "$@" | awk -v engine="$engine" '
    { exact = /"exact":true/ }
    !/"status":"(sat|unsat)"/ { unknown++; print engine, "left open:", $1 > "/dev/stderr"; next }
    index($0, "\"status\":\"" $2 "\"") || $2 == "unknown" { solved++; solvedExact += exact; next }
    { wrong[exact]++; print engine, "is wrong on:", $1 > "/dev/stderr" }
    END { printf "| `%s` | %d | %d | %d | %d | %d |\n", engine, solved, solvedExact, unknown, wrong[0], wrong[1] }'
done
