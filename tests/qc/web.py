"""A web server on loopback that notes what it is asked."""

import contextlib
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        name, _mark, target = self.path.partition("?")
        if name == "/drip":
            with contextlib.suppress(OSError):
                for byte in b"HTTP/1.0 200 OK" + b" " * 100:
                    self.wfile.write(bytes([byte]))
                    time.sleep(0.05)
            return
        self.send_response({"/ok": 200, "/to": 303, "/loop": 302}.get(name, 404))
        self.send_header("Location", unquote(target) or name)
        self.end_headers()

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def serving():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as web:
        web.requests, web.place = [], f"127.0.0.1:{web.server_port}"
        web.url = f"http://{web.place}"
        threading.Thread(target=web.serve_forever, args=[0.01], daemon=True).start()
        yield web
        web.shutdown()
