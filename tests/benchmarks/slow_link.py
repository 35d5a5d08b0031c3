"""A link with delay and little bandwidth, between two ports of loopback."""

import asyncio
import threading
import time
from contextlib import suppress


class SlowLink:
    """Passes connections from its own `port` on to `target`. It is slow only while `is_on`."""

    def __init__(self, target, delay, bits_per_second):
        self.target, self.delay, self.rate, self.is_on = target, delay, bits_per_second / 8, False
        self._free = {"up": 0.0, "down": 0.0}  # when each direction has sent all that it was given
        loop = asyncio.new_event_loop()
        threading.Thread(target=loop.run_forever, daemon=True).start()
        starting = asyncio.start_server(self._join, "127.0.0.1", 0)
        self._server = asyncio.run_coroutine_threadsafe(starting, loop).result()
        self.port = self._server.sockets[0].getsockname()[1]

    async def _join(self, reader, writer):
        with suppress(OSError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self.target)
            ways = self._carry("up", reader, far_writer), self._carry("down", far_reader, writer)
            await asyncio.gather(*ways)

    async def _carry(self, way, reader, writer):
        queue = asyncio.Queue()

        async def deliver():
            while piece := await queue.get():
                await asyncio.sleep(piece[0] - time.monotonic())
                writer.write(piece[1])
            writer.close()

        delivering = asyncio.create_task(deliver())
        while data := await reader.read(2**16):
            due = time.monotonic()
            if self.is_on:
                self._free[way] = max(self._free[way], due) + len(data) / self.rate
                due = self._free[way] + self.delay
            queue.put_nowait((due, data))
        queue.put_nowait(None)
        await delivering
