# Rules for `forbind transform`. forbind.mk includes this file. See docs/transformations.md.
#
# The plan of each transformation is an included fragment. Make remakes it before anything else and
# then starts over, so the compile rules always see the present list of files.

# The files that may be Fortran under some folders, without those that a build made.
forbind_transform_below = $(foreach entry,$(filter-out $(FORBIND_BUILD) ./$(FORBIND_BUILD),$1),$(if \
  $(filter .f% .F%,$(suffix $(entry))),$(entry)) \
  $(call forbind_transform_below,$(wildcard $(entry)/*)))

forbind_transform_command = FC=$(call forbind_quote,$(forbind_FC)) \
  FFLAGS=$(call forbind_quote,$(FFLAGS)) $(FORBIND) transform --make-name $1 \
  $(call forbind_words,--mode=,$(or $($1_MODE),$1)) $(call forbind_words,--config=,$($1_CONFIG)) \
  $(call forbind_words,--source=,$($1_SOURCES)) $(call forbind_words,--build=,$(FORBIND_BUILD)/$1) \
  $(call forbind_words,--plan-file=,$(FORBIND_BUILD)/$1/plan.mk) $($1_FLAGS)

forbind_transform_settings = $(strip $(CURDIR) $(call forbind_transform_command,$1) .)

forbind_transform_force = $(if $(call forbind_differ,$(call \
  forbind_transform_settings,$1),$(value forbind_transform_$1_recorded)),forbind-force)

define forbind_transform
ifeq ($$(and $$(strip $$($1_CONFIG)),$$(strip $$($1_SOURCES))),)
$$(error $1_CONFIG and $1_SOURCES must be set for the transformation $1, above the include line)
endif

ifndef forbind_cleaning
include $$(FORBIND_BUILD)/$1/plan.mk
endif

ifndef forbind_settled
$$(FORBIND_BUILD)/$1/plan.mk: $$$$(call forbind_transform_force,$1) \
  $$(call forbind_restored,$$(FORBIND_BUILD)/$1/plan.mk) \
  $$(wildcard $$(call forbind_transform_below,$$($1_SOURCES)))
endif
$$(FORBIND_BUILD)/$1/plan.mk:
	@$$(call forbind_transform_command,$1) \
	  --record=$$(call forbind_quote,$$(call forbind_transform_settings,$1))

# A package of the same name has a recipe for $1-clean already.
.PHONY: $1-clean forbind-clean-transform-$1
forbind-clean $1-clean: forbind-clean-transform-$1
forbind-clean-transform-$1:
	@$$(FORBIND) clean $$(call forbind_words,--name=,$$(or $$($1_MODE),$1)) \
	  -o $$(call forbind_words,,$$(FORBIND_BUILD)/$1)
endef

$(foreach name,$(FORBIND_TRANSFORMS),$(eval $(call forbind_transform,$(name))))
