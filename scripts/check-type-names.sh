#!/bin/sh
# Fails if two files define a type of the same name in the same namespace, which no compiler or linker would report.
set -eu
cd "$(dirname "$0")/.."

find src include cli -name '*.[ch]pp' -exec awk '
  FNR == 1 { depth = 0 }
  /^namespace .*\{$/ { depth++; scope[depth] = scope[depth - 1] ($2 == "{" ? FILENAME : $2) "::" }
  /^\}  \/\/ namespace/ { depth-- }
  /^(class|struct|enum) .*\{/ {
    name = scope[depth] ($2 == "class" || $2 ~ /^[A-Z_]+$/ ? $3 : $2)
    if (name in place && place[name] != FILENAME) {
      print name " is defined in both " place[name] " and " FILENAME
      clashes = 1
    }
    place[name] = FILENAME
  }
  END { exit clashes }
' {} +
