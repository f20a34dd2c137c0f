"""What every layer shares: errors, translatable text, array types and the Weibull distribution."""
