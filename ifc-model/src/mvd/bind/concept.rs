//! Looks up roots and concepts: which instances each applies to, and how severe a failure is.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Binder;
use super::schema::overlap;
use super::test::{Test, Usage};
use crate::mvd::problem::{Problem, brief};
use crate::mvd::report::{ConceptInfo, Requirement};
use crate::mvd::{limits, load};
use crate::reflect::EntityInfo;

pub struct Root {
    pub entities: Vec<EntityInfo>,
    pub applicability: Option<Usage>,
    pub concepts: Vec<Concept>,
}

pub struct Concept {
    pub info: Arc<ConceptInfo>,
    /// Its own rules and those of its bases; all must hold.
    pub usages: Vec<Rc<Usage>>,
    /// Each level that counts, with the name of its exchange. The strictest is first.
    pub levels: Vec<(Requirement, Option<String>)>,
    /// Why it applies to no instance.
    pub exemption: Option<Arc<str>>,
    /// The position of each root whose instances have another concept instead, with the message.
    pub overridden: Vec<(usize, Arc<str>)>,
}

impl Binder<'_> {
    /// The roots in the order of the files. Those that cannot concern `only` are left empty.
    /// `exchanges` are the uuids of the one that was chosen.
    pub fn roots(&mut self, only: Option<EntityInfo>, exchanges: Option<&[&str]>) -> Vec<Root> {
        let library = self.library;
        self.check_schemas();
        if library.roots.is_empty() {
            return self.templates_as_roots(only);
        }
        let mut overridden = self.overrides();
        let roots = library.roots.iter().map(|root| {
            let entities = self.root_entities(root, only);
            if entities.is_empty() {
                return Root {
                    entities,
                    applicability: None,
                    concepts: Vec::new(),
                };
            }
            let concepts = root.concepts.iter().map(|&index| Concept {
                overridden: overridden.remove(&index).unwrap_or_default(),
                ..self.concept(index, &entities, exchanges)
            });
            Root {
                concepts: concepts.collect(),
                applicability: self.applicability(root),
                entities,
            }
        });
        roots.collect()
    }

    fn check_schemas(&mut self) {
        let release = |name: &str| name.split('_').next().map(str::to_ascii_uppercase);
        let schema = self.lookup.schema.name();
        for load::Text { text, place } in &self.library.schemas {
            let mut names = text.split_whitespace();
            if !text.is_empty() && names.all(|name| release(name) != release(schema)) {
                let message = format!("the view is for {}, and the model is {schema}", brief(text));
                self.problems.add(place, message);
            }
        }
    }

    fn root_entities(&mut self, root: &load::Root, only: Option<EntityInfo>) -> Vec<EntityInfo> {
        let mut entities = Vec::new();
        let mut causes = Vec::new();
        if root.entity.text.is_empty() {
            causes.push("it has no applicableRootEntity".to_owned());
        }
        for name in root.entity.text.split_whitespace() {
            match self.lookup.schema.entity(name) {
                Some(entity) => entities.push(entity),
                None => causes.push(self.unknown("entity", name)),
            }
        }
        for cause in causes {
            let message = format!("root \"{}\": {cause}", brief(&root.name));
            self.problems.add(&root.entity.place, message);
        }
        entities.retain(|&entity| only.is_none_or(|only| overlap(&[entity], &[only])));
        entities
    }

    /// `None` if it has no rules: then its template does not matter, even if it is missing.
    fn applicability(&mut self, root: &load::Root) -> Option<Usage> {
        let usage = root.applicability.as_ref()?;
        let user = format!("the applicability of root \"{}\"", brief(&root.name));
        if usage.logic.is_some() {
            let template = self.template_of(usage, &user);
            return Some(self.usage(template, usage.logic.as_ref(), &usage.place));
        }
        let load::Text { text: uuid, place } = usage.template.as_ref()?;
        if self.library.template_ids.find(uuid, None).is_none() {
            let cause = super::missing_template(uuid);
            let message = format!("{user}: {cause}; having no rules, it excludes nothing");
            self.problems.add(place, message);
        }
        None
    }

    /// With no root in any file, each template is a concept without rules.
    fn templates_as_roots(&mut self, only: Option<EntityInfo>) -> Vec<Root> {
        let (library, mut roots) = (self.library, Vec::new());
        for (index, source) in library.templates.iter().enumerate() {
            if source.is_partial || source.rules.is_empty() {
                continue;
            }
            let mut entities = self.entities_of(source).unwrap_or_default();
            if source.entities.is_empty() {
                entities.extend(only);
            }
            entities.retain(|&entity| only.is_none_or(|only| overlap(&[entity], &[only])));
            if entities.is_empty() {
                continue;
            }
            let template = self.template(index);
            let concept = Concept {
                info: Arc::new(ConceptInfo {
                    name: source.name.clone(),
                    uuid: source.uuid.clone(),
                    root: source.entities.join(" "),
                    place: source.place.clone(),
                }),
                usages: vec![Rc::new(self.usage(template, None, &source.place))],
                levels: Vec::new(),
                exemption: None,
                overridden: Vec::new(),
            };
            roots.push(Root {
                entities,
                applicability: None,
                concepts: vec![concept],
            });
        }
        roots
    }

    fn base_of(&self, concept: &load::Concept) -> Option<usize> {
        let uuid = concept.base.as_ref()?;
        (self.library.concept_ids).find(uuid, Some(&concept.usage.place))
    }

    /// By concept, what overrides it.
    fn overrides(&self) -> FxHashMap<usize, Vec<(usize, Arc<str>)>> {
        let library = self.library;
        let entity = |root: usize| self.lookup.schema.entity(&library.roots[root].entity.text);
        let template = |concept: &load::Concept| {
            let uuid = &concept.usage.template.as_ref()?.text;
            Some(uuid.to_ascii_lowercase())
        };
        let mut users = FxHashMap::<_, Vec<usize>>::default();
        for (index, concept) in library.concepts.iter().enumerate() {
            let key = template(concept).zip(entity(concept.root));
            users.entry(key).or_default().push(index);
        }
        let mut overridden = FxHashMap::<_, Vec<_>>::default();
        for (index, concept) in library.concepts.iter().enumerate() {
            if !concept.overrides {
                continue;
            }
            let mut bases = Vec::from_iter(self.base_of(concept).filter(|&base| base != index));
            // Without a baseConcept, it stands in for the same template on the supertypes' roots.
            if let (None, Some(uuid), Some(own)) =
                (&concept.base, template(concept), entity(concept.root))
            {
                for supertype in own.lineage().filter(|&other| other != own) {
                    let key = Some((uuid.clone(), supertype));
                    bases.extend(users.get(&key).into_iter().flatten());
                }
            }
            let (name, root) = (
                brief(&concept.name),
                brief(&library.roots[concept.root].name),
            );
            let message = Arc::<str>::from(format!("overridden by \"{name}\" of root \"{root}\""));
            for base in bases {
                let known = overridden.entry(base).or_default();
                if known.last().is_none_or(|(root, _)| *root != concept.root) {
                    known.push((concept.root, message.clone()));
                }
            }
        }
        overridden
    }

    /// The concept, its base, the base of that, and so on.
    fn lineage(&mut self, index: usize) -> Result<Vec<usize>, Problem> {
        let (concepts, mut lineage) = (&self.library.concepts, vec![index]);
        let mut last = &concepts[index];
        while let Some(uuid) = &last.base {
            let uuid = brief(uuid);
            let cause = match self.base_of(last) {
                None => format!("none of the files defines its baseConcept {uuid}"),
                Some(base) if lineage.contains(&base) => {
                    format!("its baseConcept {uuid} closes a cycle")
                }
                Some(_) if lineage.len() == limits::BASE_CONCEPTS => {
                    format!("its bases are past the limit of {}", limits::BASE_CONCEPTS)
                }
                Some(base) => {
                    lineage.push(base);
                    last = &concepts[base];
                    continue;
                }
            };
            let message = format!("concept \"{}\": {cause}", brief(&last.name));
            return Err(self.problems.add(&last.usage.place, message));
        }
        Ok(lineage)
    }

    fn concept(
        &mut self,
        index: usize,
        entities: &[EntityInfo],
        exchanges: Option<&[&str]>,
    ) -> Concept {
        let library = self.library;
        let source = &library.concepts[index];
        let mut concept = Concept {
            info: Arc::new(ConceptInfo {
                name: source.name.clone(),
                uuid: source.uuid.clone(),
                root: library.roots[source.root].name.clone(),
                place: source.usage.place.clone(),
            }),
            usages: Vec::new(),
            levels: Vec::new(),
            exemption: None,
            overridden: Vec::new(),
        };
        let lineage = self.lineage(index);
        let mut fault = lineage.clone().err();
        let lineage = lineage.unwrap_or(vec![index]);
        if let Err(problem) = self.add_levels(&mut concept, &lineage, exchanges) {
            fault = Some(problem);
        }
        if let Some(problem) = fault {
            let (template, test) = (None, Test::Broken(problem));
            concept.usages.push(Rc::new(Usage { template, test }));
        } else if concept.exemption.is_none() {
            self.add_usages(&mut concept, &lineage);
        }
        for usage in &concept.usages {
            self.check_fit(usage, source, entities);
        }
        concept
    }

    fn add_levels(
        &self,
        concept: &mut Concept,
        lineage: &[usize],
        exchanges: Option<&[&str]>,
    ) -> Result<(), Problem> {
        let mut demands = lineage.iter().map(|&i| &self.library.concepts[i].demands);
        let Some(demands) = demands.find(|demands| !demands.is_empty()) else {
            return Ok(());
        };
        for demand in demands {
            let is_of = |uuid: &str| {
                let own = demand.exchange.as_deref();
                own.is_some_and(|own| own.eq_ignore_ascii_case(uuid))
            };
            if demand.exchange.is_none() || exchanges.is_none_or(|e| e.iter().any(|u| is_of(u))) {
                let exchange = self.library.exchanges.iter().find(|e| is_of(&e.uuid));
                let name = exchange.map(|exchange| brief(&exchange.name).to_string());
                concept.levels.push((demand.level.clone()?, name));
            }
        }
        tiny_sort::stable::sort_by_key(&mut concept.levels, |(level, _)| level.rank());
        concept.exemption = match concept.levels.first() {
            None => Some("it has no requirement in this exchange".into()),
            Some((Requirement::NotRelevant, _)) => Some("its requirement is not-relevant".into()),
            Some(_) => None,
        };
        Ok(())
    }

    fn add_usages(&mut self, concept: &mut Concept, lineage: &[usize]) {
        let concepts = &self.library.concepts;
        for (position, &index) in lineage.iter().enumerate() {
            let source = &concepts[index];
            if source.usage.logic.is_some() || source.base.is_none() {
                let usage = self.usage_of(&lineage[position..]);
                concept.usages.push(usage);
            }
            if source.overrides {
                break;
            }
        }
        let is_blank = |usage: &Rc<Usage>| {
            let is_ruleless = matches!(usage.test, Test::Rule(_));
            is_ruleless && usage.template.as_ref().is_some_and(|t| t.is_blank)
        };
        if concept.usages.is_empty() {
            concept.exemption = Some("it switches its baseConcept off".into());
        } else if concept.usages.iter().all(is_blank) && concepts[lineage[0]].usage.logic.is_none()
        {
            concept.exemption = Some("neither it nor its template has any rule".into());
        }
    }

    /// The rules of the first concept, on the nearest template in its lineage.
    fn usage_of(&mut self, lineage: &[usize]) -> Rc<Usage> {
        if let Some(known) = self.usages.get(&lineage[0]) {
            return known.clone();
        }
        let mut sources = lineage.iter().map(|&index| &self.library.concepts[index]);
        let own = &self.library.concepts[lineage[0]];
        let named = sources.find(|source| source.usage.template.is_some());
        let user = format!("concept \"{}\"", brief(&own.name));
        let template = self.template_of(&named.unwrap_or(own).usage, &user);
        let usage = Rc::new(self.usage(template, own.usage.logic.as_ref(), &own.usage.place));
        self.usages.insert(lineage[0], usage.clone());
        usage
    }

    fn check_fit(&mut self, usage: &Usage, source: &load::Concept, entities: &[EntityInfo]) {
        let Some(template) = &usage.template else {
            return;
        };
        if !template.entities.is_empty() && !overlap(&template.entities, entities) {
            let message = format!(
                "concept \"{}\" cannot apply to {}: {}",
                brief(&source.name),
                brief(&self.library.roots[source.root].entity.text),
                template.misfit()
            );
            self.problems.add(&source.usage.place, message);
        }
    }
}
