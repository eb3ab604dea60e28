#!/usr/bin/env bash
# The job on a real Slurm. scripts/cluster-trial starts this in namespaces of its own.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/../scripts/testing.sh"
out=${TRIAL_OUT:?run scripts/cluster-trial}

hostname node
echo "127.0.0.1 localhost node" >hosts
mount --bind hosts /etc/hosts
ip link set lo up
ip address add 127.0.0.2/8 dev lo # without a second address, Slurm resolves none
ip link add inner type veth peer name inner-end # mpiexec wants more than the loopback
ip address add 192.0.2.1/24 dev inner
ip link set inner up
ip link set inner-end up
export SLURM_CONF=$scratch/slurm.conf
mkdir state spool
cat >"$SLURM_CONF" <<END
ClusterName=trial
SlurmctldHost=node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmctldLogFile=$out/slurmctld.log
SlurmdLogFile=$out/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
ReturnToService=2
MailProg=/bin/true
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
$(slurmd -C | sed -n '1s/$/ NodeAddr=127.0.0.1/p')
PartitionName=main Nodes=node Default=YES State=UP
END
mungekey --create --keyfile=key
munged --force --key-file="$scratch/key" --socket="$scratch/munge" --pid-file="$scratch/munged.pid" \
    --log-file="$out/munged.log" --seed-file="$scratch/seed"
slurmctld
slurmd

# await SECONDS COMMAND..
await() {
    local deadline=$((SECONDS + $1))
    until "${@:2}"; do
        [ $SECONDS -lt $deadline ] || failed "no '${*:2}' within $1 s"
        sleep 0.5
    done
}
is_idle() { [ "$(sinfo --noheader --format=%T)" = idle ]; }
await 60 is_idle

# A command typed in a step's shell runs alone, and the step's own tasks run together.
solve="$program solve --problem linear --preconditioner MIN-SR-S --json"
for plugin in none pmix; do
    expect 0 '"ranks": 1' timeout 60 script -qec "srun --mpi=$plugin -n 2 --pty bash -c '$solve; exit \$?'" /dev/null
done
expect 0 '"ranks": 2' srun --mpi=pmix -n 2 bash -c "$solve; exit \$?"

# small_job NAME COMMAND: it submits a job of one small experiment, which must run in $out/NAME on two ranks.
mkdir -p data/experiments
cp -r "$source_root"/{scripts,reference-data} data
sed 's/2\.\.8/2/; s/fig02/small/' "$source_root/experiments/fig02.yaml" >data/experiments/small.yaml
small_job() {
    local folder=$out/$1
    mkdir "$folder"
    local submit="sbatch --chdir=${folder@Q} scripts/reproduce.slurm --quick"
    (cd "$source_root" && SDCDAE_DATA=$scratch/data succeeds timeout 60 script -qec "$2 $submit" /dev/null)
    await 300 is_queue_empty
    contains "$folder"/sdcdae-*.log "^Report:"
    contains "$folder/results/slurm/manifest.json" '"measurable_ranks": 2'
}
is_queue_empty() { [ -z "$(squeue --noheader)" ]; }
small_job mpiexec "env SDCDAE_LAUNCHER=mpiexec"
cat >in-first-task <<'END'
#!/bin/sh
[ "$SLURM_PROCID" != 0 ] || exec "$@"
END
chmod +x in-first-task
small_job from-pmix-step "srun --mpi=pmix -n 2 --pty $scratch/in-first-task"
small_job from-small-step "srun --mpi=pmi2 -n 1 --pty"

cd "$source_root"
submit() { env -u LANG -u LC_ALL sbatch --parsable --output="$out/job-%j.log" "$@" --out "$out/results"; }
has_timings() { grep -qs '^V' "$out"/results/*/.journal; }
first=$(submit scripts/reproduce.slurm "$@")
await 1800 has_timings
scancel "$first"
await 120 is_idle
lacks "$out/job-$first.log" "^Report:"

second=$(submit --wait scripts/reproduce.slurm "$@") || failed "the second job failed"
contains "$out/results/run.log" "resuming after"
contains "$out/job-$second.log" "^Report:"
lacks "$out/job-$second.log" iconv
same "$(tr -d ' \n' <"$out/results/manifest.json" | grep -o '"jobs":[^]]*')" "\"jobs\":[\"$first\",\"$second\""
contains "$out/results/manifest.json" '"exchange_cost": "measured'
