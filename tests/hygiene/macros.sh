#!/usr/bin/env bash
# The headers define no macro, and work under, and keep, a user's macros `min` and `max`.
# Usage: macros.sh INCLUDE_FOLDER COMPILER FLAGS...
set -euo pipefail
cd "$1"
preprocess=("${@:2}" -E -P -xc++ -)

while IFS=': ' read -r header _ macro _; do
  grep -qF "#pragma pop_macro(\"$macro\")" "$header" && continue
  echo "$macro would leak from $header into the including project"
  exit 1
done < <(grep -rE --exclude='*.cpp' '^\s*#\s*define' flowshop)

# The headers that users include are those that no other header does, and flowshop.hpp.
status=0
while read -r header; do
  [[ $header == flowshop/flowshop.hpp ]] || ! grep -rqF "#include <$header>" flowshop || continue
  ! grep -q '^// A released path' "$header" || continue
  # libstdc++ undefines both macros in its first header, so one comes before them.
  code=$(
    "${preprocess[@]}" <<END
#include <cstddef>
#define min(...) hostile_macro
#define max(...) hostile_macro
#include <$header>
#if !defined(min) || !defined(max)
#error "$header takes the user's macros away"
#endif
END
  )
  if grep -m 3 hostile_macro <<<"$code"; then
    echo "$header is not shielded from min and max, as flowshop.hpp is"
    status=1
  fi
done < <(find flowshop -name '*.hpp' | sort)
exit $status
