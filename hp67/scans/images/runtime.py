"""Only this module imports onnxruntime, so that its telemetry is always off.

Left to itself, the import makes a lasting device id and queues reports for Microsoft.
"""

import os

# The library reads this as it loads.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import onnxruntime

# On Windows the events go through the system's own tracing, which only this switch stops.
onnxruntime.disable_telemetry_events()

__all__ = ["onnxruntime"]
