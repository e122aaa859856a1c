"""`nashsweep serve`."""

import threading
from importlib.util import find_spec

import click

from nashsweep.errors import UnsupportedError


@click.command("serve")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8350, show_default=True, help="0 for any."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(port: int, no_browser: bool) -> None:
    """Open a page in the browser to type, paste and solve games.

    Only this machine can reach it. Ctrl-C ends it.
    """
    if not all(map(find_spec, ("starlette", "uvicorn", "matplotlib"))):
        raise UnsupportedError(
            'the page needs the extra `web`: in nashsweep\'s folder, run pip install ".[web]"'
        )
    import webbrowser  # late: no other command should wait for these

    from nashsweep.web.server import serve

    def announce(address: str) -> None:
        click.echo(f"The page is at {address} (Ctrl-C ends it)")
        if not no_browser:  # in a thread, since some browsers do not return
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(port, announce)
