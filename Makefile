# Each target is also `python3 scripts/dev.py TARGET`, for machines without make.
PYTHON ?= python3

.PHONY: run setup test lint bench docs lock
run setup test lint bench docs lock:
	@$(PYTHON) scripts/dev.py $@
