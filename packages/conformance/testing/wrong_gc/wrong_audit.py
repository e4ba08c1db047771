# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in the audit events."""

from wrong_registry import breaks
from wrong_tools import filter_audit


def misreport(name, change):
    filter_audit(lambda event, args: change(args) if event == name else args)


@breaks("audit.events")
def get_objects_is_not_audited():
    misreport("gc.get_objects", lambda args: None)


@breaks("audit.events")
def get_objects_is_audited_only_with_a_generation():
    misreport("gc.get_objects", lambda args: args if args[0] in (0, 1, 2) else None)


@breaks("audit.events")
def get_objects_audits_no_generation():
    misreport("gc.get_objects", lambda args: (-1,))


@breaks("audit.events")
def get_referrers_is_not_audited():
    misreport("gc.get_referrers", lambda args: None)


@breaks("audit.events")
def get_referrers_audits_its_first_argument_only():
    misreport("gc.get_referrers", lambda args: (args[0][:1],))


@breaks("audit.events")
def get_referents_is_not_audited():
    misreport("gc.get_referents", lambda args: None)


@breaks("audit.events")
def get_referents_audits_its_arguments_spread():
    misreport("gc.get_referents", lambda args: args[0])
