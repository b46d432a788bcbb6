#!/bin/sh
# Usage: run-node.sh WORK_DIRECTORY DISTRIBUTION_ZIP PLUGIN_URL
#
# Installs the plugin in a stock distribution and runs the node until this script's standard input closes. That
# happens however the JVM that started it ends, kill -9 included, so neither the node nor its files outlive it.
set -eu
work=$1
trap 'cd / && rm -rf "$work"' EXIT
trap : HUP INT TERM
exec 3<&0 </dev/null

cd "$work"
"$ES_JAVA_HOME/bin/jar" -xf "$2"
mv elasticsearch-* home
chmod +x home/bin/*
cp -R config home/
mkdir tmp
export ES_TMPDIR="$work/tmp"

# No --batch: a plugin that asked for an entitlement would stop at the prompt and fail here.
home/bin/elasticsearch-plugin install "$3"
while read -r name password role; do
  home/bin/elasticsearch-users useradd "$name" -p "$password" -r "$role" </dev/null
done <users

set --
if [ "$(id -u)" = 0 ]; then # Elasticsearch refuses to run as root.
  set -- setpriv --reuid=65534 --regid=65534 --clear-groups
  if ! "$@" test -x "$ES_JAVA_HOME/bin/java"; then # A JDK in root's home is out of that user's reach.
    cp -RL "$ES_JAVA_HOME" jdk
    export ES_JAVA_HOME="$work/jdk"
  fi
  chown -R 65534:65534 "$work"
fi

"$@" home/bin/elasticsearch &
node=$!
{ read -r _ <&3 || kill "$node"; } &
watcher=$!
while kill -0 "$node" 2>/dev/null; do # A signal cuts a wait short.
  wait "$node" || true
done
kill "$watcher" 2>/dev/null || true
