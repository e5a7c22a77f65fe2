"""What `check` returns."""

from plff_cli.model.errors import InputRefused
from plff_cli.model.frozen import frozen
from plff_cli.model.how_read import HowRead
from plff_cli.model.results import Result
from plff_cli.model.settings.plff import Settings


@frozen(kw_only=True)
class Check(Result):
    settings: Settings
    files: tuple[HowRead, ...]

    @property
    def ok(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)

    @property
    def exit_code(self) -> int:
        return 0 if self.ok else InputRefused.exit_code
