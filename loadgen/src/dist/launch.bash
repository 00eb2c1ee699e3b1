# shellcheck shell=bash
# What the launchers of a checkout and of the archive have in common. Reading it finds Java, or says why it cannot.

fail() {
  echo "iuload: $*" >&2
  exit 2
}

# A line with the version in quotes. Asking Java takes a tenth of a second, so that is left for wrapper scripts.
java_version() {
  local real
  real=$(readlink -f -- "$java")
  grep -s '^JAVA_VERSION=' "${real%/bin/java}/release" || "$java" -version 2>&1 | grep ' version "'
}

# Whether the arguments, or a profile among them, ask for a warm-up. A pipe is left unread, and so is most of a capture.
wants_warm_up() {
  local argument
  for argument; do
    [[ $argument != --warm-up && $argument != --warm-up=* ]] || return 0
    argument=${argument#--*=}
    # Without these bytes, UTF-16 and a byte order mark read as ASCII.
    if [[ -f $argument && -r $argument ]] && grep -qaE "^[\"']?warm-up[\"']? *:" \
      < <(head -c 4M -- "$argument" | LC_ALL=C tr -d '\0\357\273\277\376\377'); then
      return 0
    fi
  done
  return 1
}

# Takes the jar and its arguments, and becomes the JVM, so that signals reach that.
launch() {
  local jar=$1
  shift
  local options=(-XX:MaxRAMPercentage=70 -XX:-UsePerfData -Dsun.misc.unsafe.memory.access=allow)
  if [[ ${1:-} == record ]]; then
    # It is over in seconds, of which the usual inlining would take half, and pauses do it no harm.
    options+=(-XX:+UseParallelGC -XX:-UseAdaptiveSizePolicy -XX:+AlwaysTenure
      -XX:InlineSmallCode=500 -XX:FreqInlineSize=100 -XX:LoopUnrollLimit=0 -XX:TypeProfileLevel=0)
  else
    options+=(-XX:+UseG1GC)
  fi
  if grep -qsE '\[(always|madvise)\]' /sys/kernel/mm/transparent_hugepage/enabled; then
    options+=(-XX:+UseTransparentHugePages)
  fi
  # The optimising compiler needs some ten seconds of a core, and would take them out of the measurement.
  if [[ ${1:-} =~ ^(run|rnc|replay|check)$ ]] && ! wants_warm_up "$@"; then
    options+=(-XX:TieredStopAtLevel=1)
  elif [[ ${1:-} =~ ^(run|rnc|capacity|check)$ ]]; then
    # State lies in arrays of ints, so full-width references cost no memory, and spare each load a shift.
    options+=(-XX:-UseCompressedOops)
  fi
  if [[ -t 2 && ${TERM:-dumb} != dumb ]]; then
    options+=(-Diuload.terminal=true)
  fi
  # With no locale, as in a container or a batch job, Java could open no path that is not ASCII.
  local command=("$java")
  if [[ ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} =~ ^(C|POSIX)$ ]]; then
    command=(env LC_ALL=C.UTF-8 "$java")
  fi
  set -f
  # shellcheck disable=SC2086 # The variable holds several options.
  exec "${command[@]}" "${options[@]}" ${IULOAD_JAVA_OPTS:-} -jar "$jar" "$@"
}

if [[ -n ${JAVA_HOME:-} ]]; then
  java=$JAVA_HOME/bin/java
  [[ -x $java ]] || fail "needs Java 17 or later, but JAVA_HOME is $JAVA_HOME, which has no bin/java"
else
  java=$(command -v java) || fail "needs Java 17 or later, on the PATH or in JAVA_HOME"
fi
[[ $(java_version) =~ \"(([0-9]+)[^\"]*)\" ]] || fail "needs Java 17 or later, but $java does not tell its version"
((BASH_REMATCH[2] >= 17)) || fail "needs Java 17 or later, but $java is version ${BASH_REMATCH[1]}"
