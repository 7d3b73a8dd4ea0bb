"""One shift's conditions, and the mixes of people that pass them.

A mix is an array that holds the number of people in each post.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from solver.bounds.capacity import Ints
from solver.bounds.conditions import Condition, find_conditions, find_posts, merged
from solver.bounds.obstacles import find_obstacles
from solver.bounds.system import Smallest, System
from solver.problem import Problem
from solver.settings import RuleSettings


class Staffing:
    def __init__(self, problem: Problem, rules: RuleSettings) -> None:
        self.problem, self.rules = problem, rules
        self.listed = len(problem.controllers)
        self.obstacles = find_obstacles(problem, rules)
        self.posts = find_posts(problem)
        self.conditions = find_conditions(problem, rules, self.posts)
        self.most = np.array([len(post.people) for post in self.posts], np.int64)

    @cached_property
    def _all_conditions(self) -> list[Condition]:
        """Adds that nobody fills two posts."""
        kinds: dict[str, list[int]] = {}
        for i, post in enumerate(self.posts):
            kinds.setdefault(post.people[0].name, []).append(i)
        return self.conditions + [
            Condition(posts, np.full((1, len(posts)), -1), -self.most[posts[:1]])
            for posts in kinds.values()
        ]

    @cached_property
    def _parts(self) -> list[tuple[list[int], System]]:
        """Sets of posts that share no condition, and so can be settled one by one."""
        teams = merged(sum(1 << i for i in c.posts) for c in self._all_conditions)
        parts = [[i for i in range(len(self.posts)) if team >> i & 1] for team in teams]
        return [(posts, System.of(self._all_conditions, posts, self.most)) for posts in parts]

    @cached_property
    def smallest(self) -> Smallest | None:
        """None means that no mix of any size passes."""
        people, mix, complete = 0, np.zeros_like(self.most), True
        for posts, system in self._parts:
            if (found := system.smallest()) is None:
                return None
            people += found.people
            if found.counts is None:
                complete = False
            else:
                mix[posts] = found.counts
        return Smallest(people, mix if complete else None)

    def passing(self, size: int) -> Iterator[Ints]:
        """Every mix of exactly `size` that passes. May raise UndecidedError."""
        if size < self.listed and (self.smallest is None or size < self.smallest.people):
            return
        for posts, system in self._parts:
            own = int(sum(self.most[i] for i in posts if self.posts[i].night_group is None))
            if next(system.solutions(size - (self.listed - own), own), None) is None:
                return
        order = [post for posts, _ in self._parts for post in posts]
        for counts in System.of(self._all_conditions, order, self.most).solutions(size, size):
            yield counts[np.argsort(order)]
