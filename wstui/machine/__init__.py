"""A simulated computer that can thrash: programs, one processor, M frames and one paging device.

    machine = changes.start(MachineSettings(policy="working-set", programs=16))
    machine.advance(100_000)
    machine.totals.utilization

Read `machine.py` first. It has the main loop, which acts on the parts in `program.py`, `memory.py`
and `device.py`. `policies.py` lists the ways to share out memory, which `allocators.py` and
`load_control.py` carry out. `replay.py` finds the machine at any tick, so that a run can be
rewound. The rules are stated in docs/machine.md.
"""
