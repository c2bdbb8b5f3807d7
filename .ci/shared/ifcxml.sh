#!/usr/bin/env bash
# ifcXML, against the official XML schemas.
set -euo pipefail
: "${ifc:?}" "${python:?}" "${shared:?}"

if [[ ! -e $shared/ifcxml/xsd/IFC4X3_DEV_d423201.xsd ]]; then
  echo "Left out, since there is no $shared/ifcxml/xsd/IFC4X3_DEV_d423201.xsd."
  exit
fi
"$python" tools/check_ifcxml.py "$ifc"
