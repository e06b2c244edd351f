import multiprocessing
from pathlib import Path

from viewer.batch.plan import Job, Order
from viewer.batch.pool import run_jobs


def test_when_workers_are_killed_their_jobs_fail_and_the_rest_are_done(tmp_path):
    endless, quick = Order(size=(300, 300), views=3600), Order(size=(8, 8))
    orders = {"a": endless, "b": endless, "c": quick, "d": quick}
    jobs = [Job(Path("sample:sphere"), True, tmp_path / name, order) for name, order in orders.items()]
    endings, killed = {}, []

    def tell(job, news):
        endings[job.stem.name] = news
        if not killed:
            killed.extend(multiprocessing.active_children())
            for worker in killed:
                worker.kill()

    run_jobs(jobs, 2, tell)
    assert [endings[name].kind for name in "abcd"] == ["failed", "failed", "done", "done"]
    assert "its process ended" in endings["a"].text
