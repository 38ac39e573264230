"""The former home of `Machine`, until its last importer has moved."""

from wstui.machine.machine import Machine as Machine
