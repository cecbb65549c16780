"""HTML to PDF, through WeasyPrint. A document can name no file or address that gets opened."""

import contextlib
import io
from typing import Any

from registry.errors import Unavailable
from registry.i18n import gettext as _

FONTS = (
    '"Noto Sans", "DejaVu Sans", "Noto Sans CJK SC", "Source Han Sans SC", "PingFang SC", "Microsoft YaHei", '
    '"WenQuanYi Micro Hei", sans-serif'
)
"""The default of every document. A style sheet that sets no font of its own shows Chinese properly."""


def render_pdf(html: str) -> bytes:
    """Styles must stand in the document, and pictures be inline SVG or `data:` addresses."""
    weasyprint = _weasyprint()
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    defaults = weasyprint.CSS(string=f"html {{ font-family: {FONTS} }}", url_fetcher=fetcher)
    return weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(stylesheets=[defaults])


def _weasyprint() -> Any:
    try:
        # Where its libraries are missing, it prints advice to standard output, which is for results.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (ImportError, OSError) as error:
        raise Unavailable(
            _(
                "PDF needs the Pango library, which is not installed. On Debian or Ubuntu, install "
                "libpango-1.0-0, libpangoft2-1.0-0 and, for Chinese, fonts-noto-cjk. On macOS, install pango "
                "with Homebrew. All other formats work without it."
            )
        ) from error
    return weasyprint
