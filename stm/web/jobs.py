"""Long work for the page. Each job has its own process, so it holds up no request and can be ended at once."""

import asyncio
import json
import logging
import multiprocessing
import time
from collections.abc import Callable, Mapping
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import TypeAlias

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from stm.base.errors import Fault, InputError, StmError
from stm.base.parallel import start_process
from stm.io.files.editing import plain

Work: TypeAlias = Callable[[Callable[[], None]], Mapping[str, object]]
"""A job. It calls its argument after each step, and returns its outcome. It must be picklable."""

MAX_JOBS = 3
_REPORT_SECONDS = 0.1
_running: set[BaseProcess] = set()


def refusal_of(error: Exception) -> tuple[dict[str, object], int]:
    """Put an error as the page expects it. One that the input does not explain is logged.

    Args:
        error: What a request or a job raised.

    Returns:
        The JSON with its "faults", and the HTTP status.
    """
    faults = error.faults if isinstance(error, InputError) else [Fault(None, str(error))]
    if not isinstance(error, StmError):
        logging.getLogger("stm").error("stm failed on a request: %r", error)
        faults = [Fault(None, "stm failed on this input. Please save the file, and report it.")]
    return {"faults": [plain(fault._asdict()) for fault in faults]}, 422 if isinstance(error, StmError) else 500


def _do_work(connection: Connection) -> None:
    """In the job's process: receive the work, send None after each step, and then send the outcome."""
    work: Work = connection.recv()
    try:
        connection.send(work(lambda: connection.send(None)))
    except Exception as error:
        connection.send(refusal_of(error)[0])


def end_all_jobs() -> None:
    """End the jobs that are running, so that the server can stop."""
    for process in list(_running):
        process.terminate()


class Job(Response):
    """A response that does its work while it is sent, as lines of JSON.

    Each line but the last has the "steps" that are done and the "seconds" that have passed. The last has the
    "outcome", which may be a refusal's "faults". Closing the connection ends the work.

    Args:
        work: The job.
    """

    def __init__(self, work: Work) -> None:
        super().__init__()
        self.work = work

    async def _outcome(self, connection: Connection, send: Send) -> object:
        start = time.monotonic()
        steps = 0
        try:
            await asyncio.to_thread(connection.send, self.work)
            while True:
                while connection.poll():
                    if (outcome := connection.recv()) is not None:
                        return outcome
                    steps += 1
                line = json.dumps({"steps": steps, "seconds": round(time.monotonic() - start, 1)}) + "\n"
                await send({"type": "http.response.body", "body": line.encode(), "more_body": True})
                await asyncio.sleep(_REPORT_SECONDS)
        except (EOFError, OSError):
            return refusal_of(StmError("The work was ended from outside, before it was done."))[0]

    async def _outcome_unless_cancelled(self, receive: Receive, send: Send) -> object:
        ours, theirs = multiprocessing.Pipe()
        process = start_process(_do_work, theirs)
        _running.add(process)
        theirs.close()
        working = asyncio.ensure_future(self._outcome(ours, send))
        leaving = asyncio.ensure_future(receive())  # The body has been read, so only a disconnection can follow.
        try:
            await asyncio.wait([working, leaving], return_when=asyncio.FIRST_COMPLETED)
            return working.result() if working.done() else None
        finally:
            working.cancel()
            leaving.cancel()
            process.terminate()
            _running.discard(process)
            await asyncio.to_thread(process.join)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await send(
            {"type": "http.response.start", "status": 200, "headers": [(b"content-type", b"application/x-ndjson")]}
        )
        outcome: object = refusal_of(StmError(f"{MAX_JOBS} designs are running already. Wait, or cancel one."))[0]
        if len(_running) < MAX_JOBS:
            outcome = await self._outcome_unless_cancelled(receive, send)
        await send({"type": "http.response.body", "body": (json.dumps({"outcome": outcome}) + "\n").encode()})
