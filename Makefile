# Each target is also `python3 scripts/dev.py TARGET`, for machines without make.
PYTHON ?= python3

.PHONY: run setup test lint bench lowest docs lock
run setup test lint bench lowest docs lock:
	@$(PYTHON) scripts/dev.py $@
