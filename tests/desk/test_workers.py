import asyncio
import random
from concurrent.futures import ThreadPoolExecutor

from calcspec.desk.worker_pool import WorkerPool
from support.desk import BEAM


def request(depth):
    edits = {"value:h": depth}
    return {
        "job": "calculate",
        "slot": "tab",
        "lang": "en",
        "path": "beam.yaml",
        "text": BEAM,
        "edits": edits,
    }


async def answers(ticket):
    found = {}
    while answer := await ticket.answers.get():
        found[answer["kind"]] = answer
    return found


def test_a_worker_that_is_interrupted_or_dies_gives_the_same_report_afterwards(tmp_path):
    async def work(lanes):
        first, lots = await answers(lanes.submit(request("0.3"))), random.Random(1)
        assert first["numbers"]["results"][1]["text"] == "8 MPa"
        for _ in range(25):
            lanes.submit(request(f"{lots.uniform(0.2, 0.4):.3f}"))
            await asyncio.sleep(lots.choice([0.002, 0.005, 0.01, 0.02, 0.18]))
        assert await answers(lanes.submit(request("0.3"))) == first

        dying = lanes.submit(request("0.3"))
        await dying.answers.get()
        lanes.lanes["live"].process.kill()
        assert "ended without an answer" in (await answers(dying))["failed"]["faults"][0]["message"]
        assert await answers(lanes.submit(request("0.3"))) == first

    async def main():
        lanes = WorkerPool(tmp_path)
        try:
            await work(lanes)
        finally:
            await lanes.stop()

    # The browser of other tests may have its event loop in this thread.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, main()).result()
