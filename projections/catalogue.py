"""Every read model. Each registers its tables and folds when its module is imported."""

import projections
from domain.core.importing import import_all
from projections.views import TABLES, Views

__all__ = ["LAYOUT", "TABLES", "Views"]

# Raise this when a fold, a row or an aggregate's fields change in a release. Read models and
# snapshots with another layout are then built afresh from the log.
LAYOUT = 2

# The subpackages hold queries and no folds, so a command that asks none does not load them.
import_all(projections, deep=False)
