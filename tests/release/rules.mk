.PHONY: distcheck

distcheck: | packages ## install from the tarball and from a clone, and use the result
	@sh tests/release/run.sh $(VERSION)
