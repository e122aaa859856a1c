"""Every answer prints as the command does, and is a table in a notebook."""


class Shown:
    def __str__(self) -> str:
        return self._rendered("table")

    def _repr_html_(self) -> str:
        return self._rendered("html")

    def _rendered(self, style: str) -> str:
        from nashsweep.present.showing import shown  # late: the one import that points up

        return shown(self, style)
