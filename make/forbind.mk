# Rules for Forbind's bindings, for GNU Make 3.81 and later. See docs/make.md.
#
# Each package has a generated fragment of rules. Make remakes an included file before anything
# else and then starts over, so the generator runs once, even under -j, and every compile rule sees
# the true times of the files that it wrote.

forbind_goal := $(.DEFAULT_GOAL)

forbind_nothing :=
forbind_space := $(forbind_nothing) $(forbind_nothing)

# This folder. MAKEFILE_LIST cannot give it when its path holds a space, so the launcher is
# looked for on the PATH in that case.
forbind_folder := $(dir $(lastword $(MAKEFILE_LIST)))
forbind_launcher := $(wildcard $(forbind_folder)../bin/forbind.js)
FORBIND ?= $(if $(forbind_launcher),node $(call forbind_quote,$(forbind_launcher)),forbind)
FORBIND_BUILD ?= build
FORBIND_CLEAN_GOALS ?= clean distclean

forbind_quote = '$(subst ','\'',$1)'

# Quotes each word for the shell, after the prefix $1. A backslash keeps a space inside a word.
forbind_words = $(subst <space>,$(forbind_space),$(foreach \
  word,$(subst \$(forbind_space),<space>,$2),$(call forbind_quote,$1$(word))))

# Prints a command that a rule runs only at times, unless make was told to be silent.
forbind_echo = $(if $(findstring s,$(firstword -$(MAKEFLAGS))),:,printf '%s\n')

# Make's own default for FC is f77.
forbind_FC = $(if $(filter default,$(origin FC)),gfortran,$(FC))

forbind_command = FC=$(call forbind_quote,$(forbind_FC)) \
  $(foreach name,FFLAGS CC CFLAGS CXX CXXFLAGS CPPFLAGS LDFLAGS LDLIBS PYTHON \
    FORBIND_CHECK_TIMES,$(if \
    $(strip $($(name))),$(name)=$(call forbind_quote,$($(name))))) \
  $(FORBIND) make-rules --name $1 -o $(call forbind_words,,$(FORBIND_BUILD)/$1) \
  $(call forbind_words,--to=,$($1_TO)) $(call forbind_words,--source=,$($1_SOURCES)) \
  $(call forbind_words,,$($1_INPUTS)) $($1_FLAGS) $(call forbind_words,--link=,$($1_LIBS))

# Everything but the files' contents that a fragment depends on.
forbind_settings = $(strip $(CURDIR) $(call forbind_command,$1) $(wildcard forbind.toml \
  $(foreach word,$($1_INPUTS) $($1_SOURCES),$(if $(findstring *,$(word)),$(word)))) .)

forbind_differ = $(if $(and $(findstring $1,$2),$(findstring $2,$1)),,yes)
forbind_force = $(if $(call forbind_differ,$(call \
  forbind_settings,$1),$(value forbind_$1_recorded)),forbind-force)

# Make misses a file that is restored with an older time, but the inode's change time shows it.
# $1 is a fragment, whose comments list the files that it depends on.
forbind_restored = $(if $(filter-out OFF,$(or $(FORBIND_CHECK_TIMES),ON)),$(if $(shell \
  fragment=$(call forbind_words,,$1); sed -n 's/^. Depends on //p' "$$fragment" 2>/dev/null | \
  tr '\n' '\0' | xargs -0 sh -c 'find -L "$$@" -prune -newercc "$$0"' "$$fragment" 2>/dev/null \
  ),forbind-force))

# A file dated in the future would otherwise make make start over for ever.
forbind_settled := $(filter-out 1,$(MAKE_RESTARTS))

forbind_cleaning := $(if $(MAKECMDGOALS),$(if $(filter-out \
  $(FORBIND_CLEAN_GOALS) forbind-clean $(FORBIND_PACKAGES:%=%-clean) \
  $(FORBIND_TRANSFORMS:%=%-clean),$(MAKECMDGOALS)),,yes))

# The second expansion sees flags that are set below the include line too.
.SECONDEXPANSION:

define forbind_package
ifeq ($$(strip $$($1_INPUTS)),)
$$(error $1_INPUTS must name the inputs of the package $1, above the include line)
endif

ifndef forbind_cleaning
include $$(FORBIND_BUILD)/$1/$1.mk
endif

ifndef forbind_settled
$$(FORBIND_BUILD)/$1/$1.mk: $$$$(call forbind_force,$1) \
  $$(call forbind_restored,$$(FORBIND_BUILD)/$1/$1.mk) \
  $$(foreach word,$$($1_INPUTS) $$($1_SOURCES),$$(if $$(findstring *,$$(word)),,$$(word)))
endif
$$(FORBIND_BUILD)/$1/$1.mk:
	@$$(call forbind_command,$1) --record=$$(call forbind_quote,$$(call forbind_settings,$1))

.PHONY: $1-clean
forbind-clean: $1-clean
$1-clean:
	@$$(FORBIND) clean --name $1 -o $$(call forbind_words,,$$(FORBIND_BUILD)/$1)
endef

.PHONY: forbind-force forbind-clean
forbind-force forbind-clean:

$(foreach package,$(FORBIND_PACKAGES),$(eval $(call forbind_package,$(package))))

ifneq ($(strip $(FORBIND_TRANSFORMS)),)
forbind_self := $(if $(forbind_launcher),$(forbind_folder)forbind.mk,$(shell $(FORBIND) make-include))
include $(subst /forbind.mk <end>,/transform.mk,$(forbind_self) <end>)
endif

.DEFAULT_GOAL := $(forbind_goal)
