#!/usr/bin/env bash
# Prints the classpath of LWJGL's Assimp, after fetching it if need be, or else why it could not be had.
# fathom runs this when it first meets a file that needs Assimp. The arguments are a version and a classifier.
set -euo pipefail
unset CDPATH
root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
version=$1 natives=$2

# shellcheck source=bin/lib/build.sh
source "$root/bin/lib/build.sh"
find_jdk

jars=''
for name in lwjgl "lwjgl\$$natives" lwjgl-assimp "lwjgl-assimp\$$natives"; do
  jars+="org.lwjgl/$name {:mvn/version \"$version\"} "
done

# FATHOM_DEPS may name a mirror, so its other keys are kept.
others='}'
if [[ ${FATHOM_DEPS:-} == *\{* && $FATHOM_DEPS != *:aliases* ]]; then others=${FATHOM_DEPS#*\{}; fi

if ! try_resolve :assimp "{:aliases {:assimp {:extra-deps {$jars}}} $others"; then
  resolve_error
  exit 1
fi
tr : '\n' <<<"${libraries:?}" | grep '/org/lwjgl/' | paste -s -d : -
