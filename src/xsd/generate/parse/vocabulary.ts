// The names that XML Schema 1.0 defines.

export const BUILTIN_NAMES: readonly string[] =
  `anySimpleType string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY ENTITIES
  anyURI QName NOTATION boolean decimal float double integer long int short byte nonNegativeInteger positiveInteger
  nonPositiveInteger negativeInteger unsignedLong unsignedInt unsignedShort unsignedByte duration dateTime date time
  gYear gYearMonth gMonth gMonthDay gDay base64Binary hexBinary`.split(/\s+/);

export const FACET_NAMES: readonly string[] =
  `length minLength maxLength pattern enumeration whiteSpace totalDigits fractionDigits
  minInclusive maxInclusive minExclusive maxExclusive`.split(/\s+/);
