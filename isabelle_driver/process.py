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
from pathlib import Path

from hol.errors import BrokenEnvironment
from isabelle_driver import pieces
from isabelle_driver.build import Build, private_folder_name
from isabelle_driver.channel import Channel
from isabelle_driver.errors import CoreFailure
from isabelle_driver.handle import Handle as Handle
from isabelle_driver.installation import Installation
from isabelle_driver.libraries import Heap, Progress, checking_session
from isabelle_driver.trial import try_core, try_oracles

_CONNECT_SECONDS = 300.0

# parallel_proofs: a forked proof that fails would look like a success.
# record_proofs: oracles then carry their position, which tells one `sorry` from another.
# MaSh: Sledgehammer would write what it learns into the user's folder, whatever its own parameters say.
# show_results: nobody reads them.
_OPTIONS = {"parallel_proofs": "0", "record_proofs": "1", "MaSh": "none", "show_results": "false"}


class IsabelleProcess:
    """`failures` has the compiler's message for each piece that is off. Raises `CoreFailure`."""

    def __init__(self, installation: Installation, heap: Heap, threads: int, progress: Progress) -> None:
        folder = private_folder_name()
        session = f"Prove_Server_{folder.name.rpartition('-')[2]}"
        arguments = ["-o", f"threads={threads}", *heap.arguments, "-d", str(folder), session]
        self._build = Build(installation, folder, arguments, session)
        self._output_ended = threading.Event()
        self._building = False
        self._aliases: dict[Path, Path] = {}
        try:
            _write_session(folder, checking_session(installation, session, heap.session, "Server", _OPTIONS))
            self.channel = Channel(self._connect(folder / "channel", progress), self._build.kill)
        except BaseException:
            self._build.close()
            raise
        try:
            self.failures = pieces.load_pieces(self.channel)
            goal = try_core(self.channel)
            if pieces.ORACLES not in self.failures and (fault := try_oracles(goal)):
                self.failures[pieces.ORACLES] = fault
        except BaseException:
            self.close()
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
        said = self._build.recent_output or "(nothing)"
        if self._output_ended.is_set():
            raise CoreFailure(pieces.LOOP, said)
        raise BrokenEnvironment(f"Isabelle did not start. It said:\n{said}")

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


def _write_session(folder: Path, root: str) -> None:
    for file in pieces.ML_FOLDER.glob("*.ML"):
        shutil.copyfile(file, folder / file.name)
    (folder / "ROOT").write_text(root)
    loading = "".join(f'ML_file "{name}.ML"\n' for name in pieces.LOOP_FILES)
    serving = f'ML \\<open>Prove_Server.serve \\<^theory> "{folder}/channel"\\<close>'
    (folder / "Server.thy").write_text(f"theory Server imports Main begin\n{loading}{serving}\nend\n")
