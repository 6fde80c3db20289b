"""A running Isabelle: `isabelle build` on a generated session whose one theory is the request loop.

Only a build can start Sledgehammer's provers. The JVM owns the ML process's standard streams, so requests go over a
Unix socket, in a folder that only this user can enter.
"""

from __future__ import annotations

import os
import re
import shutil
import socket
import threading
import time
import weakref
from pathlib import Path

from hol.deadline import Deadline
from hol.errors import BrokenEnvironment
from isabelle_driver.build import Build, private_folder_name
from isabelle_driver.channel import Channel
from isabelle_driver.installation import Installation
from isabelle_driver.libraries import Heap, Progress, quoted

_ML_FILES = ("releases", "wire", "printing", "facts", "definitions", "commands", "tools", "server")
_CONNECT_SECONDS = 300.0

# parallel_proofs=0: a forked proof that fails would look like a success.
# record_proofs=1: oracles then carry their position, which tells one `sorry` from another.
_OPTIONS = "document = false, parallel_proofs = 0, record_proofs = 1, quick_and_dirty = false, timeout = 0"


class Handle:
    """A toplevel state held by Isabelle for as long as this object lives. `keys` is None unless a method may follow."""

    def __init__(self, channel: Channel, words: list[str], deadline: Deadline | None = None) -> None:
        reply = channel.request(words, deadline)
        weakref.finalize(self, channel.release, reply.number).atexit = False
        self.channel = channel
        self.name = str(reply.number)
        self.keys: tuple[str, ...] | None = None if reply.value is None else tuple(reply.value)

    def run(self, text: str, deadline: Deadline | None = None, file: str = "", line: int = 0) -> Handle:
        return Handle(self.channel, ["run", self.name, file, str(line), text], deadline)


class IsabelleProcess:
    def __init__(self, installation: Installation, heap: Heap, threads: int, progress: Progress) -> None:
        self.threads = threads
        folder = private_folder_name()
        session = f"Prove_Server_{folder.name.rpartition('-')[2]}"
        arguments = ["-o", f"threads={threads}", *heap.arguments, "-d", str(folder), session]
        self._build = Build(installation, folder, arguments, session)
        self._output_ended = threading.Event()
        self._building = False
        self._aliases: dict[Path, Path] = {}
        try:
            _write_session(folder, session, heap.session)
            self.channel = Channel(self._connect(folder / "channel", progress), self._build.kill)
        except BaseException:
            self._build.close()
            raise

    def _connect(self, address: Path, progress: Progress) -> socket.socket:
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(address))
            listener.listen(1)
            listener.settimeout(0.1)
            self._build.start()
            threading.Thread(target=self._follow_output, args=(progress,), name="isabelle_output", daemon=True).start()
            give_up = time.monotonic() + _CONNECT_SECONDS
            while not self._output_ended.is_set() and (self._building or time.monotonic() < give_up):
                try:
                    connection = listener.accept()[0]
                except TimeoutError:
                    continue
                address.unlink()
                return connection
        raise BrokenEnvironment(f"Isabelle did not start. It said:\n{self._build.recent_output or '(nothing)'}")

    def _follow_output(self, progress: Progress) -> None:
        try:
            for line in self._build.lines():
                if line.startswith("Building "):
                    self._building = True
                    progress(f"{line.removesuffix(' ...').replace('B', 'b', 1)}; this happens once")
        except (OSError, ValueError):
            pass  # closed from another thread
        self._output_ended.set()

    def path_of(self, folder: Path) -> str:
        """`folder` as Isabelle can spell it: it refuses several characters in paths, so such a one gets a link."""
        folder = folder.resolve()
        if re.fullmatch(r"[\w./ +-]+", str(folder), re.ASCII):
            return str(folder)
        if folder not in self._aliases:
            self._aliases[folder] = self._build.folder / f"folder{len(self._aliases)}"
            os.symlink(folder, self._aliases[folder])
        return str(self._aliases[folder])

    def close(self) -> None:
        self.channel.fail("Isabelle was shut down")
        self._output_ended.wait(2)
        self._build.close()


def _write_session(folder: Path, session: str, parent: str) -> None:
    for name in _ML_FILES:
        shutil.copyfile(Path(__file__).parent / "ml" / f"{name}.ML", folder / f"{name}.ML")
    (folder / "ROOT").write_text(f"session {session} = {quoted([parent])} + options [{_OPTIONS}] theories Server\n")
    loading = "".join(f'ML_file "{name}.ML"\n' for name in _ML_FILES)
    serving = f'ML \\<open>Prove_Server.serve "{folder}/channel"\\<close>'
    (folder / "Server.thy").write_text(f"theory Server imports Main begin\n{loading}{serving}\nend\n")
