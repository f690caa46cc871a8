"""RecoveryHistory: recoveries, insurers, returns and revised losses."""
