"""Which work may hold an event loop. A thread costs a short search more than it frees, so only the rest goes to one."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from chronotope.search.parameters import Search

T = TypeVar("T")

_MOST_ITEMS_ON_THE_LOOP = 50
_MOST_CHARACTERS_ON_THE_LOOP = 60


async def rendered(items: int, render: Callable[[], T]) -> T:
    """Run `render`, on a thread when it has enough items to hold up other requests."""
    return await asyncio.to_thread(render) if items > _MOST_ITEMS_ON_THE_LOOP else render()


async def planned(search: Search, plan: Callable[[Search], T]) -> T:
    """Run `plan`, on a thread when there is a box to fill with places or much text to look up."""
    characters = len(search.q) + sum(map(len, search.places))
    return (
        await asyncio.to_thread(plan, search)
        if search.bbox or characters > _MOST_CHARACTERS_ON_THE_LOOP
        else plan(search)
    )
