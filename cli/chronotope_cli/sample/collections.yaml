# Model-labelled samples for `chronotope demo`. None of these collections or repositories exists.
collections:
  - identifier: collection-01
    title: Harbor pilots' logbooks
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1788-1912
    size: 42 linear feet
    subject: [Shipping--Massachusetts, Pilots and pilotage, Harbors]
    spatial_coverage: [Boston (Mass.)]
  - identifier: collection-02
    title: Whaling voyage journals
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1820-1888
    size: 18 linear feet
    subject: [Whaling--Massachusetts, Shipping, Diaries]
    spatial_coverage: [New Bedford (Mass.), Hawaii]
  - identifier: collection-03
    title: Custom house records
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1789-1940
    size: 96 linear feet
    subject: [Shipping--Maryland, Commerce, Harbors]
    spatial_coverage: [Baltimore (Md.)]
  - identifier: collection-04
    title: China trade letter books
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1795-1860
    size: 11 linear feet
    subject: [Commerce, Shipping, Tea trade]
    spatial_coverage: [Salem (Mass.), China]
  - identifier: collection-05
    title: Lighthouse keepers' journals
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1852-1939
    size: 14 linear feet
    subject: [Lighthouses--Maine, Diaries, Shipping]
    spatial_coverage: [Maine]
  - identifier: collection-06
    title: Shipyard drawings and payrolls
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1905-1968
    size: 120 linear feet
    subject: [Shipbuilding, Labor unions, "World War, 1939-1945"]
    spatial_coverage: [Philadelphia (Pa.)]
  - identifier: collection-07
    title: Immigrant aid society case files
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1881-1954
    size: 58 linear feet
    subject: [Immigrants--New York (State), Charities, Women]
    spatial_coverage: [New York (N.Y.), Ireland, Italy]
  - identifier: collection-08
    title: Blockade squadron papers
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1861-1866
    size: 6 linear feet
    subject: ["United States--History--Civil War, 1861-1865", Shipping, Diaries]
    spatial_coverage: [Charleston (S.C.)]
  - identifier: collection-09
    title: Oyster fishery surveys
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1878-1975
    size: 21 linear feet
    subject: [Fisheries--Maryland, Commerce, Maps]
    spatial_coverage: [Maryland, Virginia]
  - identifier: collection-10
    title: Sugar merchants' ledgers
    note: A sample. This collection does not exist.
    location: Sample Maritime Archive
    contents_date_range: 1740-1834
    size: 9 linear feet
    subject: [Commerce, Slavery, Shipping]
    spatial_coverage: [Jamaica, Bristol (England)]
  - identifier: collection-11
    title: Railroad company records
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1846-1976
    size: 2400 linear feet
    subject: [Railroads]
    spatial_coverage: [Pennsylvania, Ohio]
  - identifier: collection-12
    title: Station and bridge photographs
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1880-1955
    size: 16 linear feet
    subject: [Railroads--Pennsylvania, Photographs, Architecture]
    spatial_coverage: [Pittsburgh (Pa.)]
  - identifier: collection-13
    title: Railway workers' lodge minutes
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1877-1948
    size: 24 linear feet
    subject: [Railroads, Labor unions, Strikes and lockouts]
    spatial_coverage: [Chicago (Ill.)]
  - identifier: collection-14
    title: Tobacco plantation accounts
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1722-1865
    size: 13 linear feet
    subject: [Tobacco--Maryland, Agriculture, Slavery]
    spatial_coverage: [Maryland]
  - identifier: collection-15
    title: Tobacco warehouse receipts
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1868-1941
    size: 31 linear feet
    subject: [Tobacco--Virginia, Commerce, Agriculture]
    spatial_coverage: [Richmond (Va.)]
  - identifier: collection-16
    title: Soldiers' letters home
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1861-1865
    size: 4.5 linear feet
    subject: ["United States--History--Civil War, 1861-1865", Soldiers, Women]
    spatial_coverage: [Virginia, Gettysburg (Pa.)]
  - identifier: collection-17
    title: Freedmen's school reports
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1865-1877
    size: 7 linear feet
    subject: ["Reconstruction (U.S. history, 1865-1877)", Education, African Americans]
    spatial_coverage: [Georgia, South Carolina]
  - identifier: collection-18
    title: Cotton mill time books
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1826-1929
    size: 64 linear feet
    subject: [Textile industry--Massachusetts, Women, Labor unions]
    spatial_coverage: [Lowell (Mass.)]
  - identifier: collection-19
    title: Grange halls' records
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1873-1990
    size: 37 linear feet
    subject: [Agriculture--Iowa, Women, Education]
    spatial_coverage: [Iowa, Kansas]
  - identifier: collection-20
    title: Drought relief photographs
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1933-1941
    size: 8 linear feet
    subject: [Depressions--1929, Agriculture, Photographs]
    spatial_coverage: [Oklahoma, California]
  - identifier: collection-21
    title: Land office survey maps
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1785-1890
    size: 45 linear feet
    subject: [Maps, Agriculture, Public lands]
    spatial_coverage: [Ohio, Illinois]
  - identifier: collection-22
    title: Gold field diaries
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1848-1859
    size: 2 linear feet
    subject: [Gold mines and mining--California, Diaries, Immigrants]
    spatial_coverage: [California]
  - identifier: collection-23
    title: Militia muster rolls
    note: A sample. This collection does not exist.
    location: Sample State Archives
    contents_date_range: 1775-1783
    size: 3 linear feet
    subject: ["United States--History--Revolution, 1775-1783", Soldiers]
    spatial_coverage: [Massachusetts, New York (State)]
  - identifier: collection-24
    title: Suffrage league scrapbooks
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1869-1920
    size: 12 linear feet
    subject: [Women--Suffrage, Photographs]
    spatial_coverage: [New York (State)]
  - identifier: collection-25
    title: Voter registration drive files
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1957-1972
    size: 28 linear feet
    subject: [Civil rights movements--Mississippi, African Americans, Education]
    spatial_coverage: [Mississippi, Alabama]
  - identifier: collection-26
    title: Normal school registers
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1839-1962
    size: 52 linear feet
    subject: [Education--Maryland, Women]
    spatial_coverage: [Baltimore (Md.)]
  - identifier: collection-27
    title: Field hospital diaries
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1914-1919
    size: 5 linear feet
    subject: ["World War, 1914-1918", Diaries, Women, Soldiers]
    spatial_coverage: [France, Belgium]
  - identifier: collection-28
    title: City planning office drawings
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1909-1985
    size: 88 linear feet
    subject: [Architecture, Maps, Photographs]
    spatial_coverage: [Chicago (Ill.)]
  - identifier: collection-29
    title: Jazz club posters and recordings
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1922-1969
    size: 19 linear feet
    subject: [Jazz, African Americans, Photographs]
    spatial_coverage: [New Orleans (La.)]
  - identifier: collection-30
    title: Excavation notebooks
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1900-1935
    size: 10 linear feet
    subject: [Bronze age--Greece--Crete, Excavations (Archaeology), Photographs]
    spatial_coverage: [Crete (Greece)]
  - identifier: collection-31
    title: Silk exporters' pattern books
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1872-1923
    size: 7.5 linear feet
    subject: [Textile industry, Commerce, "Japan--History--Meiji period, 1868-1912"]
    spatial_coverage: [Yokohama (Japan)]
  - identifier: collection-32
    title: Oral histories of migration
    note: A sample. This collection does not exist.
    location: Sample University Library
    contents_date_range: 1978-2015
    subject: [Immigrants, Women, Oral history]
    spatial_coverage: [Texas, Mexico]
  - identifier: collection-33
    title: Playhouse accounts and licences
    note: A sample. This collection does not exist.
    location: Sample Theatre Museum
    contents_date_range: 1576-1642
    size: 3 linear feet
    subject: [Theater--England--London--History--16th century, "English drama--Early modern and Elizabethan, 1500-1600"]
    spatial_coverage: [London (England)]
  - identifier: collection-34
    title: Music hall playbills
    note: A sample. This collection does not exist.
    location: Sample Theatre Museum
    contents_date_range: 1852-1914
    size: 22 linear feet
    subject: [Theater, Playbills, Photographs]
    spatial_coverage: [London (England), Manchester (England)]
  - identifier: collection-35
    title: Touring company prompt books
    note: A sample. This collection does not exist.
    location: Sample Theatre Museum
    contents_date_range: 1890-1958
    size: 15 linear feet
    subject: [Theater, Women, Railroads]
    spatial_coverage: [Australia, Canada]
  - identifier: collection-36
    title: دفاتر مسرح في القاهرة
    note: A sample. This collection does not exist.
    location: Sample Theatre Museum
    contents_date_range: 1905-1952
    size: 6 linear feet
    subject: [Theater--Egypt, Playbills]
    spatial_coverage: [Cairo (Egypt)]
  - identifier: household-crafts
    title: Household crafts collection
    note: A sample. This collection does not exist.
    abstract: Textiles, tools and photographs from village households. It moved in 1999, and has grown twice.
    contents_date_range: 1700-1950
    subject: [Textile industry, Women, Photographs]
    spatial_coverage: Greece
    location:
      - {value: Sample State Archives, context: "[t in {start..1998}]"}
      - {value: Sample University Library, context: "[t in {1999..now}]"}
    size:
      - {value: 20 linear feet, context: "[t in {start..2000}]"}
      - {value: 34 linear feet, context: "[t in {2001..2011}]"}
      - {value: 41 linear feet, context: "[t in {2012..now}]"}
    sub_collection:
      - title: Embroideries
        medium:
          - {value: Silk on linen, context: "[v in {1700..1869}]"}
          - {value: Cotton, context: "[v in {1870..1950}]"}
      - title: Kitchen tools
        context: "[t in {2001..now}]"
        medium:
          - {value: Olive wood, context: "[v in {1700..1899}]"}
          - {value: Tinned copper, context: "[v in {1800..1950}]"}
      - title: Glass negatives
        context: "[t in {2012..now}]"
