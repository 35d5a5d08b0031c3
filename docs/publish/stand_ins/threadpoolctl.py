"""A page has one thread, so there is no pool of them to limit."""

from contextlib import nullcontext


class ThreadpoolController:
    def select(self, user_api: str) -> "ThreadpoolController":
        return self

    def info(self) -> list[dict]:
        return []

    def limit(self, limits: int) -> nullcontext:
        return nullcontext()
