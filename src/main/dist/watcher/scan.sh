#!/bin/sh
# Judges a metric for every host or other group, and prints or indexes one document for each. Needs curl and jq, and for
# -A, alertmanager.sh in the same folder.
# shellcheck disable=SC2016 # The dollars in single quotes are jq's.
set -u

usage() {
  cat <<'EOF'
Usage: scan.sh [OPTION]... URL[,URL]... INDEX FIELD [CURL_OPTION]...
  -g FIELD     field to group by; repeat for several (host.name)
  -o INDEX     data stream or index to write to (print JSON lines)
  -a METRIC    avg, sum, min, max, count, rate, percentile or share (avg, or rate for a counter)
  -m NAME      the metric's name in the results (such as avg(cpu))
  -n NUMBER    groups in one search (200)
  -R DURATION  leave out groups that have sent nothing for this long
  -N zero|gap  a count before a group's first document (gap for hosts, pods and the like, else zero)
  -e TIME      scan as of this time (now)
  -t FIELD     time field (@timestamp)
  -i DURATION  bucket size (5m)
  -s DURATION  span of history (14d)
  -r DURATION  recent span to judge (30m)
  -d DURATION  ingest delay (2m)
  -p PERIOD    period, or several with commas (auto)
  -b MIN..MAX  bounds of the metric, such as 0..100 or 0.., or none
  -x FROM..TO  time to leave out, such as 2026-12-24..2026-12-27; repeat for several
  -z ZONE      time zone (UTC)
  -q JSON      filter, such as {"term":{"env":"production"}}
  -S JSON      more parameters of robust_stl_series, such as {"percent":99}
  -P JSON      more parameters of robust_stl_summary, such as {"capacity":{"max":90,"within":"7d"}}
  -A URL[,URL] Alertmanager to post incidents to
  -L SEVERITY  the least severity that is posted (75)
  -l NAME=TEXT label for what is posted; repeat for several
  -K FILE      curl's configuration for Alertmanager, which does not get the CURL_OPTIONs
Exit status: 0 every group was scanned, 1 there is no group, 3 error.
EOF
}

work=
complain() {
  printf 'ERROR: %s\n' "$1" >&2
  [ -z "$work" ] || printf '%s\n' "$1" >>"$work/errors"
}

fail() {
  complain "$1"
  exit 3
}

newline='
'
groups='' output='' metric='' name='' page_size=200 retire='' before='' end=now
time_field=@timestamp interval=5m history=14d recent=30m delay=2m period=auto bounds='' exclude='' zone=UTC
filter='{"match_all":{}}' series='' summary='' alertmanagers='' severity='' labels='' config=''
while getopts g:o:a:m:n:R:N:e:t:i:s:r:d:p:b:x:z:q:S:P:A:L:l:K: option; do
  [ "$option" = '?' ] || [ -n "$OPTARG" ] || fail "-$option is empty"
  case $option in
    g) groups=$groups$OPTARG$newline ;;
    o) output=$OPTARG ;;
    a) metric=$OPTARG ;;
    m) name=$OPTARG ;;
    n) page_size=$OPTARG ;;
    R) retire=$OPTARG ;;
    N) before=$OPTARG ;;
    e) end=$OPTARG ;;
    t) time_field=$OPTARG ;;
    i) interval=$OPTARG ;;
    s) history=$OPTARG ;;
    r) recent=$OPTARG ;;
    d) delay=$OPTARG ;;
    p) period=$OPTARG ;;
    b) bounds=$OPTARG ;;
    x) exclude=$exclude$OPTARG$newline ;;
    z) zone=$OPTARG ;;
    q) filter=$OPTARG ;;
    S) series=$series,$OPTARG ;;
    P) summary=$summary,$OPTARG ;;
    A) alertmanagers=$alertmanagers${alertmanagers:+,}$OPTARG ;;
    L) severity=$OPTARG ;;
    l) labels=$labels$OPTARG$newline ;;
    K) config=$OPTARG ;;
    *) usage >&2; exit 3 ;;
  esac
done
shift $((OPTIND - 1))
if [ $# -lt 3 ] || [ -z "$1" ] || [ -z "$2" ] || [ -z "$3" ]; then
  usage >&2
  exit 3
fi
urls=$1 index=$2 field=$3
shift 3
for tool in curl jq; do
  command -v "$tool" >/dev/null || fail "$tool is not installed"
done
poster=$(dirname "$0")/alertmanager.sh
[ -z "$alertmanagers" ] || [ -r "$poster" ] || fail "-A needs $poster, which comes with scan.sh"
[ -n "$alertmanagers" ] || [ -z "$severity$labels$config" ] || fail "-L, -l and -K need -A"

# Alertmanager hears of every scan that got past its options, however it ended.
finish() {
  status=$?
  # shellcheck disable=SC2086 # A list of process ids.
  [ -z "$workers" ] || { kill $workers 2>/dev/null; wait; }
  if [ -n "$alertmanagers" ] && [ -s "$work/settings" ]; then
    { program '$scan.alerts + { index: $scan.index, field: $scan.field, metric: ($scan.title // $scan.name),
        groups: $scan.groups, time: $scan.newest,
        id: (identity + [$scan.alerts.labels, $scan.summary.capacity != null] | tojson | hash),
        failure: (if $status == 0 then null else $errors | split("\n")[0] // "the scan failed" end) }' \
        -n --argjson status "$status" --rawfile errors "$work/errors"
      cat "$work"/*.judged 2>/dev/null
    } | sh "$poster" "$alertmanagers" ${config:+--config "$config"} || status=3
  fi
  rm -rf "$work"
  exit "$status"
}

work=$(mktemp -d) || fail "cannot make a temporary folder"
workers=
: >"$work/errors"
trap finish EXIT
trap 'fail "interrupted"' HUP INT TERM PIPE

problem=$(jq -cn --arg urls "$urls" --arg index "$index" --arg field "$field" --arg groups "${groups:-host.name}" \
  --arg metric "$metric" --arg name "$name" --arg size "$page_size" --arg as_of "$end" --arg time "$time_field" \
  --arg interval "$interval" --arg history "$history" --arg recent "$recent" --arg delay "$delay" \
  --arg period "$period" --arg bounds "$bounds" --arg exclude "$exclude" --arg zone "$zone" --arg filter "$filter" \
  --arg series "$series" --arg summary "$summary" --arg retire "$retire" --arg before "$before" \
  --arg severity "${severity:-75}" --arg labels "$labels" '
  def refuse: "\(.)\n" | halt_error;
  def trimmed: sub("^\\s+"; "") | sub("\\s+$"; "");
  def lines: split("\n") | map(select(. != ""));
  def ends($option; $first; $second):
    . as $text | split("..") | map(trimmed)
    | if length != 2 or . == ["", ""] or ($text | contains("...")) then
        "\($option) takes two ends with .. between them, of which one may be left out, but is [\($text)]" | refuse
      else { ($first): .[0], ($second): .[1] } | with_entries(select(.value != "")) end;
  def number:
    if test("^[-+]?[0-9]*[.]?[0-9]+([eE][-+]?[0-9]+)?$") then ltrimstr("+") | tonumber
    else "-b takes numbers such as 0.5 but has [\(.)]" | refuse end;
  def more($option; $taken):
    . as $text | (try ("[{}\(.)]" | fromjson) catch [null])
    | if all(type == "object") then add else "\($option) takes a JSON object but is [\($text[1:])]" | refuse end
    | (keys - (keys - $taken)) as $both
    | if $both == [] then . else "\($option) cannot set [\($both[0])], which the script sets" | refuse end;
  def source: test("(^|[._@-])(host|hostname|pod|container|node|instance|agent|task|server|device)($|[._-])"; "i");
  ($series | more("-S"; ["field", "metric", "time_field", "fixed_interval", "time_zone", "offset", "extended_bounds"]))
    as $series
  | (if $metric == "" then "avg" else $metric end) as $named
  | ($named | trimmed | ascii_downcase) as $kind
  | { urls: ($urls | split(",") | map(trimmed | rtrimstr("/") | if . == "" then "a URL is empty" | refuse else . end)),
    index: $index, field: $field, metric: $named, time: $time, interval: $interval, zone: $zone,
    name: (if $name != "" then $name elif $kind == "percentile" then "p\($series.percent)(\($field))"
      else "\($named)(\($field))" end),
    series: $series, summary: ($summary | more("-P"; ["buckets_path"])),
    reading: (if $metric == "" then {} else { metric: $metric } end
      + if $kind == "share" then {} else { field: $field } end),
    retire: ($retire | if test("^([1-9][0-9]*[smhdw])?$") then .
      else "-R takes a duration such as 2h but is [\(.)]" | refuse end),
    zeros: (if $before == "" then $kind == "count" and ($groups | lines | any(source) | not)
      elif $kind == "count" and ($before == "zero" or $before == "gap") then $before == "zero"
      else "-N takes zero or gap, and needs -a count" | refuse end),
    alerts: {
      severity: (if $severity | test("^([0-9]{1,2}|100)$") then $severity | tonumber
        else "-L must be from 0 to 100 but is [\($severity)]" | refuse end),
      labels: ($labels | lines | map(capture("^(?<key>[a-zA-Z_][a-zA-Z0-9_]*)=(?<value>.+)$")
        // ("-l takes NAME=TEXT, such as team=web, but is [\(.)]" | refuse)) | sort | from_entries) },
    groups: ($groups | lines | unique
      | map(if test("^(@timestamp|robust_stl)($|[.])") then "-g \(.) would overwrite a result" | refuse else . end)),
    size: (if $size | test("^([1-9][0-9]{0,3}|10000)$") then $size | tonumber
      else "-n must be from 1 to 10000 but is [\($size)]" | refuse end),
    filter: ([$filter | fromjson?] | if length == 1 then .[0] else "-q is not JSON: \($filter)" | refuse end),
    window: ("\($as_of)\(if $as_of | test("^now|[|][|]") then "" else "||" end)-\($delay)"
      | { min: "\(.)-\($history)", max: . }),
    parameters: ({ recent: $recent, period: ($period | split(",") | if length == 1 then .[0] else . end) }
      + if $bounds == "" then {}
        else { bounds: ($bounds | trimmed
          | if ascii_downcase == "none" then "none" else ends("-b"; "min"; "max") | map_values(number) end) } end
      + if $exclude == "" then {} else { exclude: ($exclude | lines | map(ends("-x"; "from"; "to"))) } end) }
  ' 2>&1 >"$work/settings") || fail "$problem"
nodes=$(jq '.urls | length' "$work/settings")
source=$(jq -rn --arg index "$index" '$index | @uri')
target=$(jq -rn --arg index "$output" '$index | @uri')

# Runs a jq program that can use the settings as $scan, and the parts of a search below.
program() {
  text=$1
  shift
  jq -rc --slurpfile settings "$work/settings" '
    $settings[0] as $scan
    | def query(more): { bool: { filter: [
        $scan.filter, { exists: { field: $scan.field } },
        { range: { ($scan.time): { gte: $scan.first, lt: $scan.until, format: "epoch_millis" } } }, more] } };
      def composite($size; $after): { composite: (
        { size: $size, sources: [$scan.groups | to_entries[] | { "g\(.key)": { terms: { field: .value } } }] }
        + if $after then { after: $after } else {} end) };
      def hash: (@base64 | explode) as $text | [31415926535933, 27182818284617, 16180339887557]
        | map(. as $prime | reduce $text[] as $char (0; (. * 128 + $char) % $prime)) | join("-");
      def identity: [$scan | .index, .field, .metric, .name, .filter, .interval, .groups, (.series | select(. != {}))];
    '"$text" "$@"
}

# Prints why $reply is no complete answer, or nothing if it is one. A 409 in a bulk request is a result already there,
# and a 201 from the failure store is a result that no search will find.
fault() {
  jq -rs '
    def reasons: [if type == "string" then . else .. | .reason? | strings | select(. != "") end] | unique | join("; ");
    if length != 1 then error else .[0] end
    | if .error then .error | reasons | if . == "" then "the request failed" else . end
      elif .items then
        [.items[].create
          | if .failure_store == "used" then .status = 400 | .error = "see the failure store" else . end
          | select(.status != 201 and .status != 409)]
        | select(length > 0) | "\(length) results were rejected with status \(.[0].status): \(.[0].error | reasons)"
      elif .fields then empty
      elif .timed_out == null then error
      elif .timed_out or ._shards.failed != 0 or (._clusters | .successful != .total) then "the search is incomplete"
      else empty end' "$reply" 2>/dev/null ||
    printf 'not an answer from Elasticsearch: %.200s' "$(cat "$reply")"
}

# Posts $request to a path on node number $node, and leaves a complete answer in $reply or fails. What may pass by
# itself is tried twice more, each time on the next node.
post() {
  path=$1
  shift
  for pause in 1 4 none; do
    url=$(jq -r --argjson node "$node" '.urls[$node]' "$work/settings")
    if code=$(curl --silent --show-error --max-time 120 --header 'Content-Type: application/json' \
      --data-binary "@$request" "$@" --output "$reply" --write-out '%{http_code}' --url "$url/$path" </dev/null); then
      why=$(fault)
      [ "$code" != 200 ] || [ -n "$why" ] || return 0
      [ "$code" = 200 ] || why="HTTP $code: $why"
    else
      why="the request failed"
    fi
    case $pause:$why in
      none:*) break ;;
      *:"HTTP 429"* | *:"HTTP 50"[234]* | *:"the request failed" | *"rejected with status 429"*) ;;
      *) break ;;
    esac
    printf 'WARNING: node %s: %s; trying again\n' $((node + 1)) "$why" >&2
    sleep "$pause"
    node=$(((node + 1) % nodes))
  done
  complain "$why"
  return 1
}

searching='_search?allow_partial_search_results=false&filter_path=error,timed_out,_shards,_clusters'
node=0 request=$work/request reply=$work/reply

# Adds to the settings what a jq program makes of $reply.
learn() {
  program "\$scan + ($1)" "$reply" >"$work/learnt" && [ -s "$work/learnt" ] && cat "$work/learnt" >"$work/settings"
}

# An empty histogram turns the times into whole buckets by the cluster's clock, so every page judges the same ones.
program '{ size: 0, query: { match_none: {} }, aggs: { grid: { date_histogram: {
  field: $scan.time, fixed_interval: $scan.interval, time_zone: $scan.zone, extended_bounds: $scan.window,
  format: "strict_date_optional_time||epoch_millis" } } } }' -n >"$request"
post "$source/$searching,aggregations.grid.buckets.key&allow_no_indices=false" "$@" || exit 3
learn '[.aggregations.grid.buckets[]?.key] | select(length > 1) | { first: .[0], newest: .[-2], until: .[-1] }' ||
  fail "no whole bucket of $interval lies in $history of $time_field"

# A category counted 0 before its first document, but only for as far back as the index goes. The second span of history
# shows that an index with few documents is old enough.
if [ "$(jq .zeros "$work/settings")" = true ]; then
  program '{ size: 0, aggs: { oldest: { min: { field: $scan.time } } },
    query: { range: { ($scan.time): { gte: (2 * $scan.first - $scan.until), format: "epoch_millis" } } } }' -n >"$request"
  post "$source/$searching,aggregations.oldest.value" "$@" || exit 3
  learn '{ origin: ([$scan.first, ([.aggregations.oldest.value, $scan.newest] | min)] | max | floor) }' || exit 3
fi

# Without -a the plugin takes a counter's rate, which the results must not call an average.
if [ -z "$metric$name" ]; then
  program '{ fields: [$scan.field] }' -n >"$request"
  post "$source/_field_caps" "$@" || exit 3
  learn 'if any(.fields[$scan.field][]?; .time_series_metric == "counter")
    then { title: "rate(\($scan.field))" } else {} end' || exit 3
fi

# Lists the groups, which is cheap, and cuts the list into pages that any node can then take.
after=null
: >"$work/pages"
while :; do
  program '{ range: { ($scan.time): { gte: "\($scan.until)||-\($scan.retire)", format: "epoch_millis" } } } as $live
    | { size: 0, query: query(empty), aggs: { groups: (composite(10000; $after)
        + if $scan.retire == "" then {} else { aggs: { live: { filter: $live } } } end) } }' \
    -n --argjson after "$after" >"$request"
  post "$source/$searching,aggregations.groups.buckets.key,aggregations.groups.buckets.live" "$@" || exit 3
  problem=$(program '[.aggregations.groups.buckets[]?] as $groups
    | if any($groups[].key[] | numbers; fabs >= 9007199254740992) then
        "a group is a number too long for jq to read exactly; group by a keyword field\n" | halt_error
      else range(0; $groups | length; $scan.size) end
    | { after: (if . == 0 then $after else $groups[. - 1].key end) }
      + ($groups[. : . + $scan.size]
        | { keys: map(select(.live.doc_count != 0).key), retired: map(select(.live.doc_count == 0).key) })
    | select(.keys != [])' \
    --argjson after "$after" "$reply" 2>&1 >>"$work/pages") || fail "$problem"
  [ "$(jq '.aggregations.groups.buckets | length' "$reply")" = 10000 ] || break
  after=$(jq -c '.aggregations.groups.buckets[-1].key' "$reply")
done
total=$(jq -n '[inputs.keys | length] | add // 0' "$work/pages")
if [ "$total" = 0 ]; then
  program 'def date: . / 1000 | floor | todate;
    "NO DATA: no document in \($scan.index) has \([$scan.field, $scan.groups[]] | join(" and ")) and a \($scan.time) "
    + if $scan.retire == "" then "from \($scan.first | date) to" else "in the \($scan.retire) before" end
    + " \($scan.until | date)"' -n | tee "$work/errors" >&2
  exit 1
fi

# Turns the page in $mine.page into one document for each group in $mine.documents.
judge() {
  program '.keys as $keys
    | { size: 0,
        query: query($scan.groups | to_entries[] | { terms: { (.value): ([$keys[]["g\(.key)"]] | unique) } }),
        aggs: { groups: (composite($keys + .retired | length; .after) + { aggs: {
          series: { robust_stl_series: ($scan.reading + $scan.series + {
            time_field: $scan.time, fixed_interval: $scan.interval, time_zone: $scan.zone,
            extended_bounds: ({ max: $scan.newest } + if $scan.zeros then { min: $scan.origin } else {} end) }) },
          health: { robust_stl_summary: (
            { buckets_path: "series", size: 0, format: "0.####" } + $scan.parameters + $scan.summary) }
        } }) } }' "$mine.page" >"$request" &&
    post "$source/$searching,aggregations.groups.buckets.key,aggregations.groups.buckets.health" "$@" &&
    program '
      def iso: (. % 1000) as $millis | (. - $millis) / 1000 | todate
        | if $millis == 0 then . else sub("Z"; ".\("00\($millis)"[-3:])Z") end;
      def present: with_entries(select(.value != null));
      def seen: "\(.kind), saw \(.value_as_string), expected \(.baseline_as_string)";
      def incident: {
        state, kind, severity, start: (.key | iso), end: ((.end_key | values | iso) // null),
        value, expected: .baseline, impact,
        message: ("incident \(.state): severity \(.severity), since \(.key_as_string)"
          + if .end_key then ", until \(.end_key_as_string)" else "" end + " (\(seen))") } | present;
      def capacity: {
        alert, time: ((.key | values | iso) // null), earliest: ((.earliest_key | values | iso) // null),
        message: ((select(.alert) | "limit expected at \(.key_as_string), at the earliest \(.earliest_key_as_string)")
          // null) } | present;
      $page[0] as $page
      | [.aggregations.groups.buckets[]? | select([.key] - $page.retired != [])][:$page.keys | length]
      | if map(.key) != $page.keys then "ERROR: the groups changed during the scan\n" | halt_error else .[] end
      | .key as $key | .health
      | if .status == null then "ERROR: the response has no summary\n" | halt_error else . end
      | { "@timestamp": ($scan.newest | iso) }
        + ($scan.groups | to_entries | map({ (.value): $key["g\(.key)"] }) | add)
        + { robust_stl: ({
            index: $scan.index, metric: ($scan.title // $scan.name), status, reason,
            value: .latest.value, expected: .latest.baseline, lower: .latest.lower, upper: .latest.upper,
            score: .latest.score, max_score: .recent.max_score, alert: .recent.alert,
            silent: (.status == "ok" and .recent.max_score == null and .recent.missing > 0),
            severity: .recent.severity, recovered: .recent.recovered,
            incident: ((.incident | values | incident) // null), capacity: ((.capacity | values | capacity) // null),
            events: [.recent.events[]? | { kind, start: (.key | iso), value, expected: .baseline, score } | present],
            message: (if .recent.alert then [.recent.events[] | "\(.key_as_string): \(seen)"] | join("; ") else null end)
          } | present) }' --slurpfile page "$mine.page" "$reply" >"$mine.documents"
}

# Writes $mine.documents under ids made from the series and the bucket, and counts the new ones in $mine.created. An id
# is unique only within one backing index, so those from before a rollover are looked up. A target that does not exist
# may only become a data stream: as a plain index it would guess its mappings. One made from an older template guesses
# those of an incident, so its whole numbers get a ".0", or later fractions would be cut off.
store() {
  program '
    (identity + [$scan.summary | select(. != {})] | tojson | hash) as $series
    | inputs | { id: "\($scan.newest)-\($series + ([.[$scan.groups[]]] | tojson) | hash)", document: . }' \
    -n "$mine.documents" >"$mine.named" &&
    jq -sc '{ size: length, _source: false, query: { ids: { values: map(.id) } } }' "$mine.named" >"$request" &&
    post "$target/$searching,hits.hits._id&ignore_unavailable=true" "$@" &&
    absent=$(jq '._shards.total == 0' "$reply") &&
    jq -nrc --slurpfile reply "$reply" '
      def fractional: tojson | gsub("(?<number>\"(value|expected|impact)\":-?[0-9]+)(?=[,}])"; "\(.number).0");
      ([$reply[0].hits.hits[]? | { (._id): true }] | add) as $there
      | inputs | select($there[.id] | not) | { create: { _id: .id } },
        (.document | "\(del(.robust_stl) | tojson | .[:-1]),\"robust_stl\":\(.robust_stl | fractional)}")
      ' "$mine.named" >"$request" || return
  [ -s "$request" ] || return 0
  kept='error,items.*.status,items.*.error,items.*.failure_store'
  if ! post "$target/_bulk?refresh=wait_for&require_data_stream=$absent&filter_path=$kept" "$@"; then
    [ "$absent" = false ] || echo "ERROR: $output does not exist: install scan-template.json, with a pattern that matches it" >&2
    return 1
  fi
  jq '[.items[].create | select(.status == 201)] | length' "$reply" >>"$mine.created"
}

# Takes every n-th page, for n nodes. One bad page does not stop the others, but three in a row do. A cluster
# that takes no writes must not stop the alerts.
scan_share() {
  mine=$work/$node share=$node number=-1 failures=0
  request=$mine.request reply=$mine.reply
  while [ "$failures" -lt 3 ] && IFS= read -r page; do
    number=$((number + 1))
    [ $((number % nodes)) = "$share" ] || continue
    printf '%s\n' "$page" >"$mine.page"
    failures=$((failures + 1))
    judge "$@" || continue
    [ -z "$alertmanagers" ] || { cat "$mine.documents" >>"$mine.judged"; failures=0; }
    [ -z "$output" ] || store "$@" || continue
    cat "$mine.documents" >>"$mine.done"
    failures=0
  done <"$work/pages"
}

node=0
while [ "$node" -lt "$nodes" ]; do
  : >"$work/$node.done"
  : >"$work/$node.created"
  scan_share "$@" &
  workers="$workers $!"
  node=$((node + 1))
done
wait
workers=

[ -n "$output" ] || cat "$work"/*.done || fail "cannot print the results"
verdict=$(jq -nr --argjson total "$total" --arg output "$output" --argjson created "$(jq -s 'add // 0' "$work"/*.created)" '
  [inputs.robust_stl | { alert, silent, status, full: .capacity.alert }]
  | def count(test): map(select(test)) | length;
    (if length == $total then "OK: \($total) groups" else "ERROR: only \(length) of \($total) groups were scanned" end)
    + ": \(count(.alert)) alerting, \(count(.silent)) silent, \(count(.status != "ok")) unjudged"
    + if $output == "" then "" else "; \($created) written to \($output), \(length - $created) already there" end
    + (count(.full) | if . == 0 then "" else "; \(.) near capacity" end)
  ' "$work"/*.done) || fail "cannot count the results"
case $verdict:$output in
  ERROR:*) fail "${verdict#ERROR: }" ;;
  *:) printf '%s\n' "$verdict" >&2 ;;
  *) printf '%s\n' "$verdict" ;;
esac
