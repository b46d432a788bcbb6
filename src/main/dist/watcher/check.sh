#!/bin/sh
# Asks robust_stl_summary whether a metric has an incident now. Needs curl and jq, and no other file.
set -u

usage() {
  cat <<'EOF'
Usage: check.sh [OPTION]... URL INDEX FIELD [CURL_OPTION]...
  -a METRIC    avg, sum, min, max, count, rate, percentile or share (avg, or rate for a counter)
  -t FIELD     time field (@timestamp)
  -i DURATION  bucket size (5m)
  -s DURATION  span of history (14d)
  -r DURATION  recent span to judge (30m)
  -d DURATION  ingest delay (2m)
  -p PERIOD    period, or several with commas (auto)
  -b MIN..MAX  bounds of the metric, such as 0..100 or 0.., or none
  -x FROM..TO  time to leave out, such as 2026-12-24..2026-12-27; repeat for several
  -z ZONE      time zone (UTC)
  -q JSON      filter, such as {"term":{"host.name":"web-1"}}
  -S JSON      more parameters of robust_stl_series, such as {"percent":99}
  -P JSON      more parameters of robust_stl_summary, such as {"capacity":{"max":90,"within":"7d"}}
Exit status: 0 normal, 1 too little data, 2 an alert, an open incident or a limit ahead, 3 error.
EOF
}

fail() {
  printf 'ERROR: %s\n' "$1"
  exit 3
}

time_field=@timestamp interval=5m history=14d recent=30m delay=2m period=auto bounds='' exclude='' zone=UTC
filter='{"match_all":{}}' metric='' series='' summary=''
while getopts a:t:i:s:r:d:p:b:x:z:q:S:P: option; do
  case $option in
    a) metric=$OPTARG; [ -n "$metric" ] || fail "-a is empty" ;;
    t) time_field=$OPTARG ;;
    i) interval=$OPTARG ;;
    s) history=$OPTARG ;;
    r) recent=$OPTARG ;;
    d) delay=$OPTARG ;;
    p) period=$OPTARG ;;
    b) bounds="$OPTARG " ;;
    x) exclude="$exclude$OPTARG
" ;;
    z) zone=$OPTARG ;;
    q) filter=$OPTARG ;;
    S) series=$series,$OPTARG ;;
    P) summary=$summary,$OPTARG ;;
    *) usage; exit 3 ;;
  esac
done
shift $((OPTIND - 1))
if [ $# -lt 3 ] || [ -z "$2" ]; then
  usage
  exit 3
fi
url=${1%/} index=$2 field=$3
shift 3
for tool in curl jq; do
  command -v "$tool" >/dev/null || fail "$tool is not installed"
done

# The last bucket reaches into the ingest delay and the first is cut by the range, so neither is judged. The range is
# two buckets longer than the history: two weeks less a bucket could not show a weekly season.
request=$(jq -n --arg time "$time_field" --arg field "$field" --arg interval "$interval" --arg history "$history" \
  --arg recent "$recent" --arg delay "$delay" --arg period "$period" --arg bounds "$bounds" --arg exclude "$exclude" \
  --arg zone "$zone" --arg filter "$filter" --arg metric "$metric" --arg series "$series" --arg summary "$summary" '
  def refuse: "\(.)\n" | halt_error;
  def trimmed: sub("^\\s+"; "") | sub("\\s+$"; "");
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
  ($interval | ascii_downcase | if test("^[0-9]+[smhd]$") then . else "1s" end) as $bucket
  | { size: 0,
      query: { bool: { filter: [
        ([$filter | fromjson?] | if length == 1 then .[0] else "-q is not JSON: \($filter)" | refuse end),
        if $metric == "share" then { exists: { field: $field } } else empty end,
        { range: { ($time): { gte: "now-\($history)-\($delay)-\($bucket)-\($bucket)", lte: "now-\($delay)" } } }] } },
      aggs: {
        series: { robust_stl_series: (
          { time_field: $time, fixed_interval: $interval, time_zone: $zone, extended_bounds: { max: "now-\($delay)" } }
          * if $metric == "" then {} else { metric: $metric } end
          * if $metric == "share" then {} else { field: $field } end
          * ($series | more("-S"; ["field", "metric", "time_field", "fixed_interval", "time_zone"]))) },
        health: { robust_stl_summary: ({
          buckets_path: "series", partial_buckets: "both", recent: $recent, size: 0, format: "0.####",
          period: ($period | split(",") | if length == 1 then .[0] else . end) }
          + if $bounds == "" then {}
            else { bounds: ($bounds | trimmed
              | if ascii_downcase == "none" then "none" else ends("-b"; "min"; "max") | map_values(number) end) } end
          + if $exclude == "" then {}
            else { exclude: ($exclude | split("\n")[:-1] | map(ends("-x"; "from"; "to"))) } end
          + ($summary | more("-P"; ["buckets_path"]))) } } }' 2>&1) ||
  fail "$request"
path=$(jq -rn --arg index "$index" '$index | @uri') || fail "cannot encode the index name"

options='allow_partial_search_results=false&allow_no_indices=false'
options="$options&filter_path=error,timed_out,_shards.failed,_clusters,aggregations.health"
response=$(curl --silent --show-error --max-time 60 --header 'Content-Type: application/json' \
  --data-binary "$request" "$@" --url "$url/$path/_search?$options") || fail "the request failed"

# Only a complete answer that says so counts as normal. An open incident keeps the status at 2 after its alert has
# passed, or a monitor would send its all-clear in the middle of an outage.
verdict=$(printf '%s' "$response" | jq -r --arg field "$field" '
  def seen: "\(.kind), saw \(.value_as_string), expected \(.baseline_as_string)";
  .aggregations.health as $health
  | [($health | select(.recent.alert) | .recent.events[] | "\(.key_as_string): \(seen)"),
     ($health | select(.recent.alert or .recent.recovered or .incident.state == "open") | .incident | values
       | "incident \(.state): severity \(.severity), since \(.key_as_string)"
         + if .end_key then ", until \(.end_key_as_string)" else "" end
         + if $health.recent.alert then "" else " (\(seen))" end),
     ($health.capacity | select(.alert)
       | "limit expected at \(.key_as_string), at the earliest \(.earliest_key_as_string)")] as $news
  | if .error then
      "ERROR: \([.error | if type == "string" then . else .. | .reason? | strings | select(. != "") end] | unique | join("; "))"
    elif .timed_out != false or ._shards.failed != 0 or (._clusters | .successful != .total) then
      "ERROR: the search is incomplete"
    elif $health.status == null then "ERROR: the response has no summary"
    elif $health.recent.alert or $health.capacity.alert then "ALERT: \($field): \($news | join("; "))"
    elif $health.status != "ok" then "NO DATA: \($field): \($health.reason)"
    else
      [if $health.recent.max_score == null then
         if $health.recent.missing == 0 then "OK: \($field): the recent buckets are excluded"
         else "NO DATA: \($field): no recent bucket has a value" end
       elif $health.incident.state == "open" then "ALERT: \($field): still away from what was expected"
       else "OK: \($field): highest recent score \($health.recent.max_score_as_string)" end] + $news | join("; ")
    end' 2>/dev/null) || verdict=

case $verdict in
  OK:*) status=0 ;;
  NO\ DATA:*) status=1 ;;
  ALERT:*) status=2 ;;
  ERROR:*) status=3 ;;
  *) fail "not an answer from Elasticsearch: $(printf '%.200s' "$response")" ;;
esac
printf '%s\n' "$verdict"
exit "$status"
