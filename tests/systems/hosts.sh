#!/usr/bin/env bash
# `run` on two hosts. scripts/cluster-trial starts this in namespaces of its own, which are the first.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/../scripts/testing.sh"
cd "${TRIAL_OUT:?run scripts/cluster-trial}"

mapfile -t cpus < <(taskset -cp $$ | sed 's/.*: //' | tr , '\n' | while IFS=- read -r a b; do seq "$a" "${b:-$a}"; done)
printf '127.0.0.1 localhost\n192.0.2.1 first\n192.0.2.2 second\n' >"$scratch/hosts"
mount --bind "$scratch/hosts" /etc/hosts
hostname first
unshare --net --uts --ipc sh -c "hostname second && touch $scratch/up && exec sleep infinity" &
other=$!
disown # it ends with the namespaces
until [ -e "$scratch/up" ]; do sleep 0.1; done
enter=(nsenter "--target=$other" --net --uts --ipc)
ip link add wire type veth peer name wire netns "$other"
for host in 1 2; do
    if [ $host = 1 ]; then there=(); else there=("${enter[@]}"); fi
    printf 'link set lo up\naddress add 192.0.2.%d/24 dev wire\nlink set wire up\n' $host | "${there[@]}" ip -batch -
done

# In place of ssh. The hosts are one machine, so each is kept to a core of its own.
cat >"$scratch/agent" <<END
#!/bin/sh
shift
exec ${enter[*]} taskset -c ${cpus[-1]} sh -c "\$*"
END
chmod +x "$scratch/agent"
export OMPI_MCA_plm_rsh_agent=$scratch/agent PRTE_MCA_plm_ssh_agent=$scratch/agent
two_hosts=(taskset -c "${cpus[0]}" mpiexec --bind-to none --host "first,second")
one_host=(mpiexec --bind-to none -n 2)
run=("$program" run fig04 --quick --set "nodes=2,3" --set conditions=ranks --set exchange=shared --out)

succeeds "${one_host[@]}" "${run[@]}" one
succeeds "${two_hosts[@]}" "${run[@]}" two
succeeds "$program" check two
same "$(tr -d ' \n' <two/manifest.json | grep -o '"hosts":[^]]*')" '"hosts":["first","second"'
contains two/manifest.json '"shared_exchange": "allgather"'
contains one/fig04/cases.csv "MIN-SR-S/M2.*,2,measured,.*,shared,"
contains two/fig04/cases.csv "MIN-SR-S/M2.*,2,measured,.*,allgather,"
expect 0 "hosts: first -> first, second" "$program" compare one two
printed "Seconds do not decide"
expect 2 "must not be mixed" "${two_hosts[@]}" "${run[@]}" one --resume --any-host
