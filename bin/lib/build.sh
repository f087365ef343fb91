# shellcheck shell=bash
# Resolves deps.edn and compiles what is stale, for bin/fathom and .ci. The caller sets $root.
# Each product is stamped with a checksum of its inputs, is made under one lock, and appears by rename.

: "${root:?}"
cache=$root/target/launcher
vector_module=--add-modules=jdk.incubator.vector

die() {
  printf '%s\n' "$*" >&2
  exit 2
}

# Sets $jdk, $java and $javac from JAVA_HOME, or else from the PATH.
find_jdk() {
  jdk=${JAVA_HOME:-}
  if [[ -z $jdk ]]; then
    java=$(command -v java) || die "fathom needs a JDK, 17 or newer, and found no java on the PATH and no JAVA_HOME."
    jdk=$(dirname "$(dirname "$(readlink -f "$java")")")
    # Version managers and macOS put a shim on the PATH.
    [[ -f $jdk/release ]] || jdk=$("$java" -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')
  fi
  java=$jdk/bin/java
  javac=$jdk/bin/javac
  [[ -x $java && -x $javac && -f $jdk/release ]] ||
    die "fathom needs a JDK, 17 or newer, and $jdk is not one. Set JAVA_HOME to a folder that holds bin/javac."
  [[ $(<"$jdk/release") =~ JAVA_VERSION=\"([0-9]+) && ${BASH_REMATCH[1]} -ge 17 ]] ||
    die "fathom needs a JDK, 17 or newer, and $jdk is older. Set JAVA_HOME to a newer one."
}

checksum() {
  cksum | tr ' ' -
}

# Prints one line for each file that `find ARGUMENTS` lists in the checkout, with a checksum of its content.
contents() {
  (cd "$root" || exit; find "$@" -type f -exec cksum {} + 2>/dev/null || true) | LC_ALL=C sort
}

# once CHECK MAKE ARGUMENTS: unless CHECK passes, runs MAKE in the checkout. Of many callers at once, one does.
once() {
  local check=$1 make=$2
  shift 2
  "$check" "$@" && return
  { mkdir -p "$cache" && [[ -w $cache ]]; } 2>/dev/null || die "fathom builds itself into $root/target, and cannot write there."
  (
    cd "$root" || exit
    if command -v flock >/dev/null; then flock 9; else perl -e 'open LOCK, ">&=9"; flock LOCK, 2'; fi
    "$check" "$@" || "$make" "$@" 9>&-
  ) 9>"$cache/lock" </dev/null >&2
}

# True when FILE holds a classpath whose jars are all still there.
has_classpath() {
  local entries entry
  [[ -s $1 ]] || return
  IFS=: read -ra entries <"$1"
  for entry in "${entries[@]}"; do
    [[ $entry != /*.jar || -f $entry ]] || return
  done
}

# Debian's `clojure` is another program, which has no -Sdescribe.
has_clojure_cli() {
  [[ $(clojure -Sdescribe 2>/dev/null) == *:install-dir* ]]
}

ask_maven_for_tools_deps() {
  command -v mvn >/dev/null || die "fathom needs the Clojure CLI or Maven to fetch its libraries, and found neither on the PATH."
  mvn --batch-mode --quiet --file bin/lib/pom.xml -Dmdep.outputFile="$1.new" \
    org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath >"$cache/maven.log" 2>&1 ||
    die "Maven could not fetch tools.deps; see $cache/maven.log."
  mv "$1.new" "$1"
}

write_classpath() {
  local file=$1 aliases=$2 deps=$3 tools_deps
  echo "Resolving libraries${aliases:+ for $aliases} ..."
  if has_clojure_cli; then
    JAVA_CMD=$java clojure -Srepro -Sforce -Sdeps "$deps" -Spath ${aliases:+"-A$aliases"}
  else
    tools_deps=$cache/tools-deps-$(checksum <bin/lib/pom.xml).classpath
    has_classpath "$tools_deps" || ask_maven_for_tools_deps "$tools_deps"
    "$java" -XX:TieredStopAtLevel=1 -cp "$(<"$tools_deps")" clojure.main bin/lib/classpath.clj "$deps" "$aliases"
  fi >"$file.new" 2>"$cache/resolve.log" && mv "$file.new" "$file"
}

# try_resolve ALIASES [DEPS]: sets $classpath, and $libraries to the part of it that is outside the checkout.
try_resolve() {
  local aliases=$1 deps=${2:-${FATHOM_DEPS:-"{}"}} file entries entry
  file=$cache/$(printf '%s\n' "$aliases" "$deps" "$(<"$root/deps.edn")" | checksum).classpath
  once has_classpath write_classpath "$file" "$aliases" "$deps" || {
    (($? != 2)) || exit 2 # It has said why.
    return 1
  }
  IFS=: read -ra entries <"$file"
  classpath='' libraries=''
  for entry in "${entries[@]}"; do
    if [[ $entry == /* ]]; then libraries+=${libraries:+:}$entry; else entry=$root/$entry; fi
    classpath+=${classpath:+:}$entry
  done
}

# Prints what failed, and its root cause.
resolve_error() {
  grep -v -e '^Downloading' -e '^SLF4J' -e $'^\t' "$cache/resolve.log" | sed -n '1p; 1!{$p;}'
}

resolve() {
  try_resolve "$@" || die "The libraries${1:+ of $1} could not be resolved: $(resolve_error)"
}

has_stamp() {
  [[ -f $root/target/$1/.stamp && $(<"$root/target/$1/.stamp") == "$2" ]]
}

# Inline string concatenation spares each start the JVM's linking of it, call site by call site.
run_javac() {
  local output=$1 stamp=$2 path=$3 staging=$cache/$1.new sources=() source
  shift 3
  while IFS= read -r source; do sources+=("$source"); done < <(find "$@" -name '*.java' 2>/dev/null)
  rm -rf "$staging" && mkdir "$staging" || return
  if ((${#sources[@]})); then
    echo "Compiling the Java in $* ..."
    "$javac" -J-XX:TieredStopAtLevel=1 --release 17 "$vector_module" -encoding UTF-8 -proc:none -g -nowarn -XDstringConcat=inline \
      -cp "$path" -d "$staging" "${sources[@]}" >"$cache/javac.log" 2>&1 || die "$(<"$cache/javac.log")"
  fi
  echo "$stamp" >"$staging/.stamp" && rm -rf "target/$output" && mv "$staging" "target/$output"
}

# Compiles java-src into target/classes, and sets $java_stamp.
compile_main() {
  java_stamp=$(contents java-src deps.edn | checksum)
  once has_stamp run_javac classes "$java_stamp" "$libraries" java-src || exit
}

# Compiles the Java under test and dev into target/test-classes.
compile_tests() {
  once has_stamp run_javac test-classes "$java_stamp $(contents test dev -name '*.java' | checksum)" \
    "$root/target/classes:$libraries" test dev || exit
}
