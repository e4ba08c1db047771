# truth: healthy
"""A service imports a module at the first use of each feature, over its first 8 seconds."""

import importlib
import json

from _pace import ticks

FEATURES = (
    "decimal", "email.mime.multipart", "xml.dom.minidom", "http.server", "argparse", "asyncio",
    "unittest", "tarfile", "difflib", "logging.handlers", "statistics", "pydoc", "zipfile",
    "xmlrpc.client", "configparser", "doctest",
)

for tick in ticks():
    importlib.import_module(FEATURES[tick // 25 % len(FEATURES)])
    json.loads(json.dumps({"request": tick, "items": list(range(50))}))
