#!/bin/sh
# Brings Prometheus Alertmanager up to date with one scan.
# scan.sh -A runs it, as: alertmanager.sh URL[,URL]... [CURL_OPTION]...
# Standard input is a line that describes the scan, and then its documents.
#
# Alertmanager holds the only state. It knows an alert by its labels, so these name the scan and the group, and nothing
# that may move during an incident, such as its start or severity. It also resolves an alert at its endsAt, so that lies
# a week ahead: only a complete scan that finds the group well, or gone, gives the all-clear.
# shellcheck disable=SC2016 # The dollars in single quotes are jq's.
set -u

fail() {
  printf 'ERROR: %s\n' "$1" >&2
  exit 3
}

[ $# -gt 0 ] || fail "this script is run by scan.sh -A"
urls=$1
shift
work=$(mktemp -d) || fail "cannot make a temporary folder"
trap 'rm -rf "$work"' EXIT
trap 'fail "interrupted"' HUP INT TERM PIPE

# One finding for each alert that the scan knows something about. `fire` starts it, and `hold` keeps it if it has started.
# `keep_text` means that the scan has nothing newer to say.
problem=$(jq -cn '
  def label_name: gsub("[^a-zA-Z0-9_]"; "_") | sub("^(?<digit>[0-9])"; "_\(.digit)");
  input as $scan
  | { robust_stl_scan: $scan.id, robust_stl_index: $scan.index } as $own
  | ($scan.groups | map(label_name)) as $names
  | (["alertname", "robust_stl_metric"] + ($own | keys) + ($scan.labels | keys) + $names
    | group_by(.) | map(select(length > 1)[0])) as $twice
  | if $twice == [] then . else "two labels would be named [\($twice[0])]; change -l or -g\n" | halt_error end
  | def finding($name; $group): .labels = ($own + $scan.labels + $group + { alertname: $name });
    { scan: $scan, findings: [
      ({ fire: ($scan.failure != null), annotations: {
          summary: "The scan of \($scan.field) in \($scan.index) \(if $scan.failure then "failed" else "works again" end)",
          description: ($scan.failure // "every group was scanned") } } | finding("RobustStlScanFailed"; {})),
      (inputs
        | [.[$scan.groups[]] | tostring] as $values
        | ([$names, $values] | transpose | map(select(.[1] != "") | { (.[0]): .[1] }) | add
          | .robust_stl_metric = $scan.metric) as $group
        | "\($scan.metric) of \($values | join(", ")) in \($scan.index)" as $subject
        | .robust_stl
        | (.incident.state == "open") as $open
        | ([.severity, (select($open or .alert) | .incident.severity)] | max) as $severity
        | (.status != "ok" or .silent) as $unknown
        | ({ fire: (($open or .alert) and $severity >= $scan.severity), hold: ($open or .alert or $unknown),
             keep_text: ($unknown and .incident == null), since: .incident.start,
             annotations: {
               summary: ($subject + if $open or .alert then " is unusual"
                 elif .incident.state == "accepted" then " has stayed at a new level" else " is back to normal" end),
               description: (.incident.message // .message // "there is no incident"),
               state: .incident.state, severity: ((.incident.severity // $severity) | tostring), since: .incident.start } }
            | finding("RobustStlIncident"; $group)),
          ({ fire: (.capacity.alert == true), hold: $unknown, keep_text: ($unknown and .capacity.alert != true),
             annotations: {
               summary: ($subject + if .capacity.alert then " is near its limit" else " is no longer near its limit" end),
               description: (.capacity.message // "the forecast stays within the limit") } }
            | finding("RobustStlCapacity"; $group)))] }' 2>&1 >"$work/scan") || fail "$problem"
id=$(jq -r .scan.id "$work/scan")

# Calls the alerts API of $url, and leaves its answer in $work/reply or the trouble in $why. Tries once more.
call() {
  query=$1
  shift
  for pause in 2 none; do
    why="the request failed"
    if code=$(curl --silent --show-error --max-time 30 "$@" --output "$work/reply" --write-out '%{http_code}' \
      --url "${url%/}/api/v2/alerts$query" </dev/null); then
      [ "$code" != 200 ] || return 0
      why=$(printf 'HTTP %s: %.200s' "$code" "$(cat "$work/reply")")
    fi
    [ "$pause" = none ] || sleep "$pause"
  done
  return 1
}

# Prints the alerts to post, given those that are firing. An older scan that ends late does not overrule a newer one.
alerts() {
  jq -c --slurpfile firing "$work/firing" '
    .scan as $scan
    | (now | floor | todate) as $now
    | (now + 7 * 86400 | floor | todate) as $next_week
    | [($firing[0][] | { labels, old: . }), (.findings[] | { labels, new: . })] | group_by(.labels)
    | [.[] | add | select(.old or .new.fire)
      | (.old.annotations.bucket // "0" | tonumber | . > ($scan.time // .) and . < now * 1000) as $stale
      | (.new.fire or .new.hold or $stale or $scan.failure != null) as $fires
      | { labels,
          startsAt: ([(.old.startsAt // .new.since // $now), $now] | min),
          endsAt: (if $fires then $next_week else $now end),
          annotations: (
            if $stale or .new.keep_text or ($fires and (.new.fire or .new.hold | not)) then .old.annotations // {}
            else (.new.annotations // { summary: .old.annotations.summary, description: "the group is no longer scanned" })
              + { bucket: ($scan.time // 0 | tostring) } | with_entries(select(.value != null)) end) }]' "$work/scan"
}

# Each Alertmanager of a cluster must be told, and one that is down must not keep the news from the others.
status=0 number=0 rest=$urls,
while [ -n "$rest" ]; do
  url=${rest%%,*} rest=${rest#*,} number=$((number + 1))
  url=${url#"${url%%[! ]*}"}
  if call "?filter=robust_stl_scan%3D%22$id%22" "$@" && why="not an answer from Alertmanager" &&
    jq -ce 'arrays' "$work/reply" >"$work/firing" 2>/dev/null && [ -s "$work/firing" ] &&
    why="cannot work out the alerts" && alerts >"$work/alerts" &&
    call '' --header 'Content-Type: application/json' --data-binary "@$work/alerts" "$@"; then
    continue
  fi
  printf 'ERROR: Alertmanager %s: %s\n' "$number" "$why" >&2
  status=3
done
exit "$status"
