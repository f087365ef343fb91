# shellcheck shell=bash
# Makes a command start quickly, from a jar of Clojure compiled ahead of time and a class data archive.
# Both are only a cache: where either cannot be made, the command runs without it.

: "${root:?}" "${cache:?}"

has_file() {
  [[ -e $1 ]]
}

# Leaves an empty file where compilation fails, so that it is not tried again on the same sources.
write_jar() {
  local jar=$1 staging=$cache/aot.new
  echo "Compiling ahead of time, so that later commands start quickly ..."
  rm -rf "$cache"/aot[-.]* && mkdir -p "$staging" "$(dirname "$jar")" || return
  cp -R resources/. target/classes/. "$staging"
  if "${java:?}" -XX:TieredStopAtLevel=1 -Djava.awt.headless=true -cp "$2" \
    clojure.main bin/lib/aot.clj "$staging" >"$cache/aot.log" 2>&1 &&
    "${jdk:?}/bin/jar" --create --no-compress --file "$jar.new" -C "$staging" .; then
    mv "$jar.new" "$jar"
  else
    : >"$jar"
  fi
  rm -rf "$staging"
}

# A method that waits for the compiler is archived as still waiting, and no later run compiles it (JDK-8306460).
# With -Xbatch none waits. The thresholds then keep C2 from holding up the rehearsal.
write_archive() {
  local archive=$1 scratch=$cache/aot.rehearsal
  mkdir -p "$scratch"
  "$java" "${options[@]}" -Xbatch -XX:Tier4InvocationThreshold=1000000 -XX:Tier4CompileThreshold=3000000 \
    "-XX:ArchiveClassesAtExit=$archive.new" -Djava.awt.headless=true -cp "$2" \
    fathom.cli run bin/lib/rehearse.clj "$scratch" >"$cache/archive.log" 2>&1
  mv "$archive.new" "$archive" 2>/dev/null || : >"$archive"
  rm -rf "$scratch"
}

# Compiling takes longer than many starts from source, so it is not done after each edit.
worth_compiling() {
  [[ ${FATHOM_AOT:-} == 1 || ! -e $root/.git || -z $(git -C "$root" status --porcelain src java-src resources 2>/dev/null) ]]
}

# Puts the compiled program and its libraries at the head of $classpath, and points $main and $options at it.
start_fast() {
  local wanted=$classpath folder jar archive entry
  [[ ${FATHOM_AOT:-} != 0 ]] || return 0
  resolve ""
  local plain=$classpath && classpath=$wanted
  # An alias may have replaced a library that the program would be compiled against.
  while IFS= read -rd : entry; do [[ :$wanted: == *":$entry:"* ]] || return 0; done <<<"$plain:"
  folder=$cache/aot-$({ echo "$root ${java_stamp:?} ${libraries:?}" && contents src resources; } | checksum)
  jar=$folder/fathom.jar
  archive=$folder/$({ echo "$jdk" && cat "$jdk/release" "$root/bin/lib/rehearse.clj"; } | checksum).jsa
  [[ -e $archive ]] || { [[ -w $cache ]] && worth_compiling; } || return 0
  once has_file write_jar "$jar" "$plain" && [[ -s $jar ]] || return 0
  classpath=$jar:$libraries:$wanted
  # shellcheck disable=SC2034 # bin/fathom reads it.
  main=(fathom.cli)
  once has_file write_archive "$archive" "$jar:$libraries" && [[ -s $archive ]] || return 0
  options+=("-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off')
}
