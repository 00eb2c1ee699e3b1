#!/usr/bin/env bash
# Runs one shard for each task of a Slurm job, and then adds them up. It exits with the verdict on the sum.
#
#   sbatch --nodes=4 --ntasks=4 deploy/iuload.sbatch monday run profiles/busy-hour.yaml --connect sctp://192.0.2.10:2905
#
# All nodes must see iuload, the profile and the directory of results at the same paths.
#   IULOAD        the command, where it is not on the PATH
#   IULOAD_LEAD   seconds until the load starts, 30 by default: for the JVMs to start, any warm-up, and the links
#
#SBATCH --job-name=iuload
#SBATCH --ntasks=2
#SBATCH --cpus-per-task=2
#SBATCH --no-requeue
set -euo pipefail

if (($# < 2)); then
  echo "usage: sbatch [OPTION...] iuload.sbatch RESULTS run|rnc|replay [ARGUMENT...]" >&2
  exit 2
fi
results=$1
shift
iuload=${IULOAD:-iuload}
if [[ -e $results ]]; then
  echo "iuload.sbatch: $results exists, and a run is never overwritten" >&2
  exit 2
fi
# A checkout builds here, and not within the shards' lead.
"$iuload" --version

# A shard's own verdict is on its part alone, so it ends neither the others nor this script.
srun --label --kill-on-bad-exit=0 --wait=0 --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" \
  "$iuload" "$@" --shard auto --start-at "@$(($(date +%s) + ${IULOAD_LEAD:-30}))" --out "$results/shard-{shard}" >&2 || true

"$iuload" report "$results" --format json >"$results/summary.json"
"$iuload" report "$results" --format html >"$results/report.html"
"$iuload" report "$results"
case $(grep -m 1 '"verdict"' "$results/summary.json") in
*'"pass"'*) exit 0 ;;
*'"fail"'*) exit 1 ;;
*) exit 3 ;;
esac
