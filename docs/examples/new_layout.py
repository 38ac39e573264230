"""Teaches wstui a new layout of trace file, with lines such as `GET key=1f40`.

Run it with: python docs/examples/new_layout.py

To make a layout part of wstui, put its row in `LAYOUTS` in wstui/readers/addresses/layouts.py.
"""

import wstui
from wstui.readers.addresses.layouts import ADDRESS, LAYOUTS, Layout, operations

LAYOUTS.append(
    Layout(
        name="key-value",
        example="GET key=1f40",
        pattern=rf"(?P<operation>GET|PUT) key={ADDRESS}",
        operations=operations(reads="GET", writes="PUT"),
    )
)

LOG = """\
GET key=1f40
PUT key=2a00
GET key=1f48
"""

# The layout is detected, and it can also be asked for by name.
for trace in (wstui.read(LOG), wstui.read(LOG, input_format="key-value")):
    print([trace.labels[page] for page in trace.references], trace.writes)
