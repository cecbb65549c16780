"""The folder that holds a registry's state."""

import os
import secrets
from pathlib import Path

import platformdirs


def folder() -> Path:
    home = Path(os.environ.get("TERMHOUSE_HOME") or platformdirs.user_data_dir("termhouse")).resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def secret_key(home: Path) -> str:
    """Made on first use. Linking it into place means that processes which start together agree on it."""
    path = home / "secret-key"
    if not path.exists():
        draft = home / f"secret-key.{os.getpid()}"
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(50))
        try:
            os.link(draft, path)
        except FileExistsError:
            pass
        finally:
            draft.unlink()
    return path.read_text().strip()
