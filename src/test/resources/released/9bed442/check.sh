#!/bin/sh
# Asks robust_stl_summary whether a metric is unusual now. Needs curl and jq.
set -u

usage() {
  cat <<'EOF'
Usage: check.sh [OPTION]... URL INDEX FIELD [CURL_OPTION]...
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
Exit status: 0 normal, 1 too little data, 2 alert, 3 error.
EOF
}

fail() {
  printf 'ERROR: %s\n' "$1"
  exit 3
}

time_field=@timestamp interval=5m history=14d recent=30m delay=2m period=auto bounds='' exclude='' zone=UTC
filter='{"match_all":{}}'
while getopts t:i:s:r:d:p:b:x:z:q: option; do
  case $option in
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
  --arg zone "$zone" --arg filter "$filter" '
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
  ($interval | ascii_downcase | if test("^[0-9]+[smhd]$") then . else "1s" end) as $bucket
  | { size: 0,
      query: { bool: { filter: [
        ([$filter | fromjson?] | if length == 1 then .[0] else "-q is not JSON: \($filter)" | refuse end),
        { range: { ($time): { gte: "now-\($history)-\($delay)-\($bucket)-\($bucket)", lte: "now-\($delay)" } } }] } },
      aggs: {
        over_time: {
          date_histogram: {
            field: $time, fixed_interval: $interval, time_zone: $zone, extended_bounds: { max: "now-\($delay)" } },
          aggs: { metric: { avg: { field: $field } } } },
        health: { robust_stl_summary: ({
          buckets_path: "over_time>metric", partial_buckets: "both", recent: $recent, size: 0, format: "0.####",
          period: ($period | split(",") | if length == 1 then .[0] else . end) }
          + if $bounds == "" then {}
            else { bounds: ($bounds | trimmed
              | if ascii_downcase == "none" then "none" else ends("-b"; "min"; "max") | map_values(number) end) } end
          + if $exclude == "" then {}
            else { exclude: ($exclude | split("\n")[:-1] | map(ends("-x"; "from"; "to"))) } end) } } }' 2>&1) ||
  fail "$request"
path=$(jq -rn --arg index "$index" '$index | @uri') || fail "cannot encode the index name"

options='allow_partial_search_results=false&allow_no_indices=false'
options="$options&filter_path=error,timed_out,_shards.failed,_clusters,aggregations.health"
response=$(curl --silent --show-error --max-time 60 --header 'Content-Type: application/json' \
  --data-binary "$request" "$@" --url "$url/$path/_search?$options") || fail "the request failed"

# Only a complete answer that says so counts as normal.
verdict=$(printf '%s' "$response" | jq -r --arg field "$field" '
  .aggregations.health as $health
  | if .error then
      "ERROR: \([.error | if type == "string" then . else .. | .reason? | strings | select(. != "") end] | unique | join("; "))"
    elif .timed_out != false or ._shards.failed != 0 or (._clusters | .successful != .total) then
      "ERROR: the search is incomplete"
    elif $health.status == null then "ERROR: the response has no summary"
    elif $health.status != "ok" then "NO DATA: \($field): \($health.reason)"
    elif $health.recent.alert == true then
      "ALERT: \($field): " + ([$health.recent.events[]
        | "\(.key_as_string): \(.kind), saw \(.value_as_string), expected \(.baseline_as_string)"] | join("; "))
    elif $health.recent.max_score == null and $health.recent.missing == 0 then
      "OK: \($field): the recent buckets are excluded"
    elif $health.recent.max_score == null then "NO DATA: \($field): no recent bucket has a value"
    else "OK: \($field): highest recent score \($health.recent.max_score_as_string)"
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
