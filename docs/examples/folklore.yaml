# A university's folklore collection, which moved in 1999 and gained a sub-collection in 2001.
# The facts are those of the worked example in the paper that brought Multidimensional RDF to collection descriptions.
collection:
  identifier: folklore
  title: Folklore collection of University of Athens
  collector: G. K. Spyridakis
  accumulation_date_range: 1960 - today
  location:
    - value: Museum of University
      context: "[t in {start..1998}]"
    - value: Library of Folklore Department
      context: "[t in {1999..now}]"
  metadata_schema:
    - DC
    - MARC
    - NISO
    - value: CIMI
      context: "[t in {2001..now}]"
  sub_collection:
    - title: Subcollection of photographs
    - title: Subcollection of essays
    - title: Subcollection of music records
    - title: Subcollection of cultural objects
      size:
        - value: 1000 objects
          context: "[t in {start..2000}]"
        - value: 1050 objects
          context: "[t in {2001..now}]"
      sub_collection:
        - title: Subcollection of Dressings
        - title: Subcollection of Spoons
          context: "[t in {2001..now}]"
          medium:
            - value: Wood
              context: "[v in {1650..1880}]"
            - value: Copper
              context: "[v in {1790..now}]"
