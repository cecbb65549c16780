"""The product's settings, in a folder of their own and with quick password hashing."""

import atexit
import os
import shutil
import tempfile

os.environ["TERMHOUSE_HOME"] = _home = tempfile.mkdtemp(prefix="termhouse-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ["DATABASE_URL"] = os.environ.get("TERMHOUSE_TEST_DATABASE_URL", "")
os.environ["ELASTICSEARCH_URL"] = ""

from termhouse.settings import *  # noqa: E402, F403
from termhouse.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that threads have connections of their own, as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": f"{_home}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
