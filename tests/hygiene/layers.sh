#!/usr/bin/env bash
# A folder of the library includes only from itself and from those before it in this list.
# Usage: layers.sh include/flowshop
set -euo pipefail
cd "$1"
layers=(support model penalty timing evaluate bound search plant milp generate io running ext compiled)

status=0
for folder in */; do
  if [[ " ${layers[*]} " != *" ${folder%/} "* ]]; then
    echo "$folder is none of the layers: ${layers[*]}"
    status=1
  fi
done

allowed='version[.]hpp'
for layer in "${layers[@]}"; do
  allowed+="|$layer/"
  [[ $layer != running ]] || allowed+='|flowshop[.]hpp|plant[.]hpp'
  [[ -d $layer ]] || continue
  if grep -rnE '^#include (<flowshop/|")' "$layer" | grep -vE "<flowshop/($allowed)"; then
    echo "$layer/ may include only <flowshop/($allowed)...>"
    status=1
  fi
done
exit $status
