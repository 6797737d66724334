#!/usr/bin/env bash
#SBATCH --job-name=lgrass
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=64
#SBATCH --exclusive
#SBATCH --time=00:10:00
# usage: sbatch scripts/contest.slurm GRAPH [REFERENCE]
# The contest's score: the mean clock of five fresh processes. It also runs without Slurm.
set -euo pipefail
graph=${1:?usage: sbatch scripts/contest.slurm GRAPH [REFERENCE]}
reference=${2:-}
# Slurm runs a copy of this file, so the program is found from the folder of submission.
program=${LGRASS_CONTEST:-build/bin/lgrass-contest}

# Close binding keeps a small team on one NUMA node.
export OMP_NUM_THREADS=${OMP_NUM_THREADS:-${SLURM_CPUS_PER_TASK:-$(nproc)}}
export OMP_PLACES=cores OMP_PROC_BIND=close OMP_WAIT_POLICY=active

clocks=()
for _ in 1 2 3 4 5; do
  clocks+=("$("$program" "$graph")")
  echo "${clocks[-1]}"
  [[ -z $reference ]] || cmp result.txt "$reference"
done
printf '%s\n' "${clocks[@]}" | LC_ALL=C awk '{ sum += $4 } END { printf "Mean of %d runs : %f ms\n", NR, sum / NR }'
