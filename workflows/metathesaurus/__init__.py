"""The process of building a metathesaurus: its flow, its gates and its jobs."""
