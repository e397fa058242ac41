# shellcheck shell=bash
# Sourced by the other scripts, which set $root to the checkout.
: "${root:?}"

# Builds a module and those it needs, unless their sources are as they were at the last build.
# Contents are compared, not dates, so a deleted or reverted file counts as a change too.
build() {
  local module=$1 stamp sources log
  stamp=$root/$module/target/sources.cksum
  sources=$(cd "$root" && find pom.xml ./*/pom.xml sim-core/src/main sim-cli/src/main "$module/src/main" \
    -type f -exec cksum {} + | LC_ALL=C sort -u | cksum)
  if [ "$(cat "$stamp" 2>/dev/null)" = "$sources" ]; then return; fi
  # Opened for writing, because NFS refuses an exclusive lock on a read-only descriptor.
  mkdir -p "$root/target"
  (
    if command -v flock >/dev/null && ! flock 9; then
      echo "whittle: warning: this file system has no locks, so start no other build meanwhile" >&2
    fi
    if [ "$(cat "$stamp" 2>/dev/null)" = "$sources" ]; then exit; fi
    if [ -t 2 ]; then echo "whittle: building $module" >&2; fi
    cd "$root" || exit
    if ! log=$(mvn -B -q -Dquick -Dmaven.test.skip -pl "$module" -am package 2>&1 </dev/null); then
      printf '%s\nwhittle: the build failed; it needs Maven and a JDK of version 17 or newer\n' "$log" >&2
      exit 1
    fi
    echo "$sources" >"$stamp"
  ) 9>>"$root/target/build.lock"
}

# Builds the library of a commit in this repository's history, as the given jar.
build_release() (
  work=$(mktemp -d) || exit
  trap 'rm -rf "$work"' EXIT
  git -C "$root" archive "$1" | tar -x -C "$work" &&
    (cd "$work" && mvn -B -q -Dquick -Dmaven.test.skip -pl sim-core -am package >&2) &&
    cp "$work"/sim-core/target/sim-core*.jar "$2"
)

# Installs the benchmarks' Python packages in target/python, unless they are there already.
build_python() {
  local venv=$root/target/python wanted=$root/benchmarks/requirements.txt
  cmp -s "$wanted" "$venv/requirements.txt" ||
    { python3 -m venv --clear "$venv" && "$venv/bin/pip" install -q -r "$wanted" && cp "$wanted" "$venv"; } >&2
}

# Prints the class path of a module that has been built.
classpath() {
  echo "$root/$1/target/$1.jar:$root/$1/target/lib/*"
}
