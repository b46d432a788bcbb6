#!/bin/sh
# Asks robust_stl_summary whether a metric is unusual now. Needs curl and jq.
set -u

usage() {
  cat <<'EOF'
Usage: check.sh [OPTION]... URL INDEX FIELD [CURL_OPTION]...
  -t FIELD     time field (@timestamp)
  -i DURATION  bucket size (5m)
  -s DURATION  span of history (22d)
  -r DURATION  recent span to judge (30m)
  -d DURATION  ingest delay (2m)
  -p PERIOD    period, or several with commas (auto)
  -z ZONE      time zone (UTC)
  -q JSON      filter, such as {"term":{"host.name":"web-1"}}
Exit status: 0 normal, 1 too little data, 2 alert, 3 error.
EOF
}

fail() {
  printf 'ERROR: %s\n' "$1"
  exit 3
}

time_field=@timestamp interval=5m history=22d recent=30m delay=2m period=auto zone=UTC
filter='{"match_all":{}}'
while getopts t:i:s:r:d:p:z:q: option; do
  case $option in
    t) time_field=$OPTARG ;;
    i) interval=$OPTARG ;;
    s) history=$OPTARG ;;
    r) recent=$OPTARG ;;
    d) delay=$OPTARG ;;
    p) period=$OPTARG ;;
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

# The last bucket reaches into the ingest delay and the first is cut by the range, so neither is judged.
request=$(jq -n --arg time "$time_field" --arg field "$field" --arg interval "$interval" --arg history "$history" \
  --arg recent "$recent" --arg delay "$delay" --arg period "$period" --arg zone "$zone" --argjson filter "$filter" '
  { size: 0,
    query: { bool: { filter: [$filter, { range: { ($time): { gte: "now-\($history)", lte: "now-\($delay)" } } }] } },
    aggs: {
      over_time: {
        date_histogram: {
          field: $time, fixed_interval: $interval, time_zone: $zone, extended_bounds: { max: "now-\($delay)" } },
        aggs: { metric: { avg: { field: $field } } } },
      health: { robust_stl_summary: {
        buckets_path: "over_time>metric", partial_buckets: "both", recent: $recent, size: 1, format: "0.####",
        period: ($period | split(",") | if length == 1 then .[0] else . end) } } } }' 2>/dev/null) ||
  fail "-q is not JSON: $filter"
path=$(jq -rn --arg index "$index" '$index | @uri') || fail "cannot encode the index name"

options='allow_partial_search_results=false&allow_no_indices=false'
options="$options&filter_path=error,timed_out,_shards.failed,_clusters,aggregations.health"
response=$(curl --silent --show-error --max-time 60 --header 'Content-Type: application/json' \
  --data-binary "$request" "$@" --url "$url/$path/_search?$options") || fail "the request failed"

# Only a complete answer that says so counts as normal.
verdict=$(printf '%s' "$response" | jq -r --arg field "$field" '
  def seen: "\(.key_as_string): saw \(.value_as_string), expected \(.baseline_as_string)";
  def moved: "\(.key_as_string): the level moved by \(.size_as_string)";
  .aggregations.health as $health
  | if .error then
      "ERROR: \([.error | if type == "string" then . else .. | .reason? | strings | select(. != "") end] | unique | join("; "))"
    elif .timed_out != false or ._shards.failed != 0 or (._clusters | .successful != .total) then
      "ERROR: the search is incomplete"
    elif $health.status == null then "ERROR: the response has no summary"
    elif $health.status != "ok" then "NO DATA: \($field): \($health.reason)"
    elif $health.recent.alert == true then
      "ALERT: \($field): " + ([
        (select($health.recent.anomalies > 0) | $health.anomalies[] | seen),
        (select($health.recent.level_shifts > 0) | $health.level_shifts[] | moved)] | join("; "))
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
