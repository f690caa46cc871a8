"""Every read model. Each registers its tables and folds when its module is imported."""

from projections.views import Views, all_tables

__all__ = ["LAYOUT", "Views", "all_tables"]

# Raise this when a fold, a row or an aggregate's fields change in a release. Read models and
# snapshots with another layout are then built afresh from the log.
LAYOUT = 3
